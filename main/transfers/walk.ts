import { throwIfAborted } from '../../app/errors';
import { joinPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { Attributes, FileSystem } from '../connectors/files/file-system';
import { isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { listFolder, problemOf } from './entries';
import { eachFolder, Gate, Tasks } from './gate';
import type { Selection } from './selection';

export interface Entry {
  path: string;
  attributes: Attributes;
}

export interface Walk {
  system: FileSystem;
  signal?: AbortSignal;
  report(problem: string): void;
}

interface Visitor {
  /** Completes "Cannot …" before a path. */
  verb: string;
  accepts?(entry: Entry): boolean;
  /** For a folder, before it is listed. Answers whether to go inside. */
  enter?(entry: Entry): Promise<boolean>;
  /** For a folder, after all that is in it. `whole` says that nothing in it failed or was left out. */
  visit(entry: Entry, whole: boolean): Promise<void> | void;
}

/** How many calls may be under way. A plug-in's host gets few, as each may take a connection. */
export async function gatesFor(...systems: FileSystem[]): Promise<{ files: Gate; folders: Gate }> {
  const traits = await Promise.all(systems.map((system) => system.traits()));
  const isPlugin = traits.some(({ appendsOnly }) => appendsOnly);
  const isRemote = traits.some(({ remote }) => remote);
  return { files: new Gate(isPlugin ? 4 : isRemote ? 1000 : 64), folders: new Gate(isPlugin ? 4 : isRemote ? 64 : 8) };
}

/** Visits the entries and all below them, many at a time. It follows no link, and goes on past what fails. */
export async function walk({ system, signal, report }: Walk, tops: Entry[], visitor: Visitor): Promise<void> {
  const { files, folders } = await gatesFor(system);
  const level = async (all: Entry[]): Promise<boolean> => {
    const entries = all.filter((entry) => visitor.accepts?.(entry) ?? true);
    let whole = entries.length === all.length;
    const attempt = async <T>(verb: string, { path }: Entry, work: () => Promise<T> | T): Promise<T | undefined> => {
      throwIfAborted(signal);
      try {
        return await work();
      } catch (error) {
        report(problemOf(error, `${verb} ${quoted(path)}`));
        whole = false;
        return undefined;
      }
    };
    const visitFolder = async (folder: Entry, release: () => void): Promise<void> => {
      const goesIn = visitor.enter ? await attempt(visitor.verb, folder, () => visitor.enter?.(folder)) : true;
      const listing = goesIn
        ? await attempt('list', folder, () => files.run(() => listFolder(system, folder.path, signal)))
        : [];
      const inside = listing?.map(({ name, attributes }) => ({ path: joinPath(folder.path, name), attributes }));
      release();
      const isWhole = inside !== undefined && (await level(inside));
      whole &&= isWhole;
      await attempt(visitor.verb, folder, () => visitor.visit(folder, isWhole));
    };
    const isFolder = ({ attributes }: Entry): boolean => attributes.kind === 'folder';
    const others = entries.filter((entry) => !isFolder(entry));
    const tasks = new Tasks();
    tasks.add(files.each(others, (entry) => attempt(visitor.verb, entry, () => visitor.visit(entry, true))));
    tasks.add(eachFolder(folders, entries.filter(isFolder), visitFolder));
    await tasks.finish();
    return whole;
  };
  await level(tops);
}

/** With `only`, nothing else is removed, and a folder that holds something else stays. */
export function removeTree(
  place: Walk,
  tops: Entry[],
  { only, removed }: { only?: Selection; removed(path: string): void },
): Promise<void> {
  const { system } = place;
  return walk(place, tops, {
    verb: 'delete',
    accepts: ({ path, attributes }) => only?.leadsToDelete(path, attributes.kind) ?? true,
    async visit({ path, attributes }, whole) {
      if (!whole || (only && !only.deletes.has(path))) return;
      const isFolder = attributes.kind === 'folder';
      await unlessRefused(isFolder ? system.removeFolder(path) : system.removeFile(path), 'not-found').catch(
        async (error: unknown) => {
          const left = isFolder && isRefusal(error, 'failed') && (await unlessRefused(listFolder(system, path)));
          throw left && left.length > 0 ? new Refusal('not-empty') : error;
        },
      );
      removed(path);
    },
  });
}
