import type { Ui } from '../../app/api/types/ui';
import type { TerminalSize } from '../../app/contract/terminal';
import { printable } from '../../app/text/printable';
import type { Host } from '../host/host';
import type { ShellState } from './inspect';

export interface OpenTerminal {
  /** Of its connection. */
  name: string;
  type(text: string, isBinary?: boolean): void;
  resize(size: TerminalSize): void;
  inspect(): Promise<ShellState>;
}

const terminals = new WeakMap<Host, Map<string, OpenTerminal>>();

export function terminalsOf(host: Host): Map<string, OpenTerminal> {
  const known = terminals.get(host) ?? new Map<string, OpenTerminal>();
  terminals.set(host, known);
  return known;
}

async function workIn({ name, inspect }: OpenTerminal): Promise<string[]> {
  const host = printable(name);
  return inspect().then(
    ({ jobs }) => [...new Set(jobs)].slice(0, 5).map((job) => `${printable(job)} is still running on ${host}.`),
    () => [`${host} does not tell whether something is still running.`],
  );
}

/** What ending them would cut short, if anything. */
export async function describeWork(ending: OpenTerminal[]): Promise<string | undefined> {
  const work = (await Promise.all(ending.map(workIn))).flat();
  return work.length === 0 ? undefined : `${work.join(' ')} What runs in a terminal ends with it.`;
}

/** Asks only if that would cut something short. */
export async function mayEnd(ending: OpenTerminal[], ui: Ui, title: string, submitLabel: string): Promise<boolean> {
  const message = await describeWork(ending);
  return !message || ui.confirm({ title, message, submitLabel, danger: true });
}
