import { foldName } from '../../../app/profiles/names';
import type { ImportRun } from './import-run';
import type { RseConnection, RsePool, RseProfile } from './source';

export const FILES = 'files';
export const PROCESSES = 'processes';

/** Where one of RSE's pools goes. */
export interface PoolPlan {
  source: RsePool;
  profile: RseProfile;
  name: string;
  family: string;
  /** The ids of the connections that refer to it. */
  users: Set<string>;
  /** The id of the connection that it is private to. */
  owner?: string;
}

/** The id here of each connection that has one. */
export type ConnectionIds = ReadonlyMap<RseConnection, string>;

function familyOf(configuration: string): string {
  if (/^(processes\.shell\.linux|(local|dstore)\.processes)$/.test(configuration)) return PROCESSES;
  return /^(local|ssh|scp|ftp|dstore(\..+)?)\.files$/.test(configuration) ? FILES : configuration;
}

function groupBy(plans: PoolPlan[], keyOf: (plan: PoolPlan) => string): Map<string, PoolPlan[]> {
  const groups = new Map<string, PoolPlan[]>();
  for (const plan of plans) {
    const group = groups.get(keyOf(plan));
    if (group) group.push(plan);
    else groups.set(keyOf(plan), [plan]);
  }
  return groups;
}

/** RSE's configurations of files each have their own pools, so `Logs` of Local and `Logs` of SSH stay two. */
function keepApart(plans: PoolPlan[]): void {
  const groups = groupBy(plans, ({ profile, family, name }) =>
    [profile.isDefault ? '' : profile.name, family, foldName(name)].join('\n'),
  );
  for (const group of groups.values()) {
    if (new Set(group.map(({ source }) => source.configuration)).size === 1) continue;
    for (const plan of group) plan.name += ` (${plan.source.configuration})`;
  }
}

function followReferences(run: ImportRun, plans: PoolPlan[], profiles: RseProfile[], ids: ConnectionIds): void {
  const byReference = groupBy(plans, ({ profile, source, family }) => `${family}\n${profile.name}___${source.name}`);
  for (const profile of profiles) {
    for (const connection of profile.connections) {
      const id = ids.get(connection);
      if (id === undefined) continue;
      for (const { configuration, references } of connection.subsystems) {
        const named = (name: string): PoolPlan[] | undefined => byReference.get(`${familyOf(configuration)}\n${name}`);
        for (const reference of references) {
          // An exported connection still names the profile that it came from.
          const found = named(reference) ?? named(`${profile.name}___${reference.replace(/^.*?___/, '')}`) ?? [];
          const plan = found.find(({ source }) => source.configuration === configuration) ?? found[0];
          if (plan) plan.users.add(id);
          else run.skip('reference', `${connection.name}/${reference}`, 'Its pool is not among what was read.');
        }
      }
    }
  }
}

export function planPools(run: ImportRun, profiles: RseProfile[], ids: ConnectionIds): PoolPlan[] {
  const plans = profiles.flatMap((profile) => {
    const owners = new Map(profile.connections.map((connection) => [connection.name, ids.get(connection)]));
    return profile.pools.map((source): PoolPlan => {
      const owner = source.owner === undefined ? undefined : owners.get(source.owner);
      return { source, profile, name: source.name, family: familyOf(source.configuration), users: new Set(), owner };
    });
  });
  keepApart(plans);
  followReferences(run, plans, profiles, ids);
  // Only a named pool can serve others too.
  for (const plan of plans) if ([...plan.users].some((id) => id !== plan.owner)) plan.owner = undefined;
  return plans;
}
