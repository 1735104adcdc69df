import { abortable, scoped } from '../../app/abort';
import { hasCode, throwIfAborted } from '../../app/errors';
import { joinPath, resolvePath } from '../../app/files/paths';
import type { Contained } from '../../app/menus/model';
import { type Lookup, withContained } from '../../app/tree/look-inside';
import type { TreeNode } from '../../app/tree/nodes';
import { UNATTENDED } from './client';
import type { Host } from './host';

const LONGEST_LOOK_MS = 3000;

async function has(host: Host, { connection, folder }: Lookup, path: string, signal: AbortSignal): Promise<boolean> {
  const { provider } = await host.reach(connection, { ui: UNATTENDED, signal });
  try {
    await provider.stat(resolvePath(joinPath(folder, path), '/'), { signal });
    return true;
  } catch (error) {
    if (hasCode(error, 'not-found', 'not-a-folder', 'denied')) return false;
    throw error;
  }
}

/** One stat for each path, all at once. A path that the host says nothing about in time is left out. */
export async function lookInside(host: Host, lookups: Lookup[], signal: AbortSignal): Promise<Contained[]> {
  const answers = await Promise.all(
    lookups.map(async (lookup) => {
      const found = await Promise.allSettled(
        lookup.paths.map((path) =>
          scoped(
            signal,
            async (limited) => [path, await abortable(has(host, lookup, path, limited), limited)] as const,
            LONGEST_LOOK_MS,
          ),
        ),
      );
      return Object.fromEntries(found.flatMap((one) => (one.status === 'fulfilled' ? [one.value] : [])));
    }),
  );
  throwIfAborted(signal);
  return answers;
}

/** The nodes, with what `contains` needs to know of them. */
export async function lookedInto(
  host: Host,
  nodes: readonly TreeNode[],
  lookups: Lookup[],
  signal: AbortSignal,
): Promise<readonly TreeNode[]> {
  return lookups.length === 0 ? nodes : withContained(nodes, await lookInside(host, lookups, signal));
}
