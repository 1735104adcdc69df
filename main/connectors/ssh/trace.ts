import { printable } from '../../../app/text/printable';
import type { HostSettings } from './config/host-settings';

/** Hears how a link comes about. It is never told a secret. */
export interface Trace {
  /** The steps that lie ahead. Should the link fail, the first that was not reported is where. */
  expect(names: string[]): void;
  step(name: string, outcome: 'ok' | 'failed' | 'skipped', detail: string): void;
}

export const NO_TRACE: Trace = { expect: () => {}, step: () => {} };

export const STEP = { connection: 'Connection', keyExchange: 'Key exchange', hostKey: 'Host key', login: 'Login' };

export function methodStep(method: string): string {
  return `Login by ${printable(method)}`;
}

/** The steps of a jump host carry its name. */
export function stepAt(route: HostSettings[], hop: number, name: string): string {
  const jump = hop < route.length - 1 ? route[hop] : undefined;
  return jump ? `${name} (jump host ${printable(jump.alias)})` : name;
}

export function stepsOf(route: HostSettings[]): string[] {
  return route.flatMap((_, hop) => Object.values(STEP).map((name) => stepAt(route, hop, name)));
}
