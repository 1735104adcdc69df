import { InvalidArgumentError } from 'commander';
import { YonderError } from '../../app/errors';
import type { Connection, Pool, Profile } from '../../app/profiles/model';
import { printable, quoted } from '../../app/text/printable';
import { portProblem } from '../../app/tree/address';
import type { Host } from '../host/host';

export function parsePort(text: string): number {
  const problem = text === '' ? 'A port is needed.' : portProblem(text);
  if (problem) throw new InvalidArgumentError(problem);
  return Number(text);
}

/** Those with exactly that name or id, or else those with it in another case. */
export function allNamed<T extends { id: string; name: string }>(all: readonly T[], name: string): T[] {
  const exact = all.filter((item) => item.name === name || item.id === name);
  return exact.length > 0
    ? exact
    : all.filter((item) => [item.name, item.id].some((own) => own.toLowerCase() === name.trim().toLowerCase()));
}

export function oneNamed<T extends { id: string; name: string }>(noun: string, all: readonly T[], name: string): T {
  const [found] = allNamed(all, name);
  if (found) return found;
  const names = [...new Set(all.map((item) => printable(item.name)))];
  const known = names.length > 0 && names.length <= 12 ? ` There is: ${names.join(', ')}.` : '';
  throw new YonderError('not-found', `There is no ${noun} ${quoted(name)}.${known}`);
}

export function connectionNamed(host: Host, name: string): Connection {
  return oneNamed('connection', host.explorer.connections, name);
}

export function profileNamed(host: Host, name: string): Profile {
  return oneNamed('profile', host.store.workspace.profiles, name);
}

export function profileName(host: Host, id: string): string {
  return host.store.workspace.profiles.find((profile) => profile.id === id)?.name ?? id;
}

export function familyNamed(host: Host, subsystem: string): string {
  return oneNamed('subsystem', host.explorer.state.catalog.configurations, subsystem).filterFamily;
}

export function onePool(pools: readonly Pool[], name: string): Pool {
  if (allNamed(pools, name).length > 1) {
    throw new YonderError(
      'conflict',
      `Several pools are called ${quoted(name)}. Name one by its id, which "yonder pool ls --json" shows.`,
    );
  }
  return oneNamed('pool', pools, name);
}
