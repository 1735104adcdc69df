// Whether a source and its target are one thing, or one holds the other: through links, or over two connections.
import { YonderError } from '../../app/errors';
import { baseName, joinPath, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { Attributes } from '../connectors/files/file-system';
import { unlessRefused } from '../connectors/files/refusal';
import { isTaken } from '../connectors/files/system-provider';
import { spareName, succeeds } from '../connectors/files/write-file';
import { isUnchanged, looksAlike } from './entries';
import type { Side } from './side';

interface Folder {
  side: Side;
  path: string;
  attributes: Attributes;
}

/** Is told of an empty file that is about to be made, so that it can be removed if the link is lost. */
export type OnMarker = (side: Side, path: string) => Promise<void>;

/** Makes an empty file in one folder, and looks for it in the other. Undefined if it cannot be made. */
async function showsIn(a: Folder, b: Folder, onMarker: OnMarker): Promise<boolean | undefined> {
  const { system } = a.side;
  const marker = spareName(joinPath(a.path, 'marker'), 'part');
  await onMarker(a.side, marker);
  if (!(await succeeds(system.open(marker, 'create').then((file) => file.close())))) return undefined;
  try {
    return await isTaken(b.side.system, joinPath(b.path, baseName(marker)));
  } finally {
    await unlessRefused(system.removeFile(marker));
    await unlessRefused(system.stamp(a.path, { modified: a.attributes.modified }));
  }
}

/** Looks at real paths and their folders, each once. */
export class Overlap {
  private readonly chains = new Map<Side, Map<string, Promise<Folder[]>>>();
  private readonly verdicts = new Map<Folder, Map<Folder, Promise<boolean>>>();

  /** Without `onMarker` nothing is written, and two connections are taken for two machines. */
  constructor(private readonly onMarker?: OnMarker) {}

  /** Throws if `source` may not go to `target`. With `strict`, the target may not hold the source at all. */
  async check(
    [from, source, attributes]: [Side, string, Attributes],
    [to, target, old]: [Side, string, Attributes | undefined],
    { verb, strict, keepsBoth }: { verb: string; strict: boolean; keepsBoth: boolean },
  ): Promise<void> {
    const refusal = (why: string): YonderError =>
      new YonderError('invalid', `Cannot ${verb} ${quoted(source)} to ${quoted(target)}: ${why}.`);
    if (attributes.kind !== 'folder') {
      if (old && !keepsBoth && (await this.isSameFile([from, source, attributes], [to, target, old]))) {
        throw refusal('the two are the same file');
      }
      return;
    }
    const merges = old?.kind === 'folder' && !keepsBoth;
    const [sources, targets] = await Promise.all([
      this.chain(from, source),
      this.chain(to, merges ? target : parentPath(target)),
    ]);
    const depth = await this.find(sources[0], targets);
    if (depth >= 0)
      throw refusal(merges && depth === 0 ? 'the two are the same folder' : 'a folder cannot go into itself');
    const height = merges ? await this.find(targets[0], sources) : -1;
    const step = sources[height - 1];
    if (step && (strict || (await isTaken(from.system, joinPath(source, baseName(step.path)))))) {
      throw refusal('the target holds the source, which would be overwritten');
    }
  }

  /** A link counts as the file that it leads to, which would be lost if the link replaced it. */
  private async isSameFile(
    [from, source, attributes]: [Side, string, Attributes],
    [to, target, old]: [Side, string, Attributes],
  ): Promise<boolean> {
    const resolve = async ({ system }: Side, path: string, own: Attributes): Promise<[string, Attributes][]> => {
      const real =
        own.kind === 'link' ? await unlessRefused(Promise.all([system.realPath(path), system.stat(path)])) : undefined;
      return real ? [[path, own], real] : [[path, own]];
    };
    const [sources, targets] = await Promise.all([resolve(from, source, attributes), resolve(to, target, old)]);
    for (const [index, [a, first]] of sources.entries()) {
      // Two links to one file are not the same.
      for (const [b, second] of index === 0 ? targets : targets.slice(0, 1)) {
        const [nameA, nameB] = [baseName(a), baseName(b)];
        if (nameA.normalize().toLowerCase() !== nameB.normalize().toLowerCase()) continue;
        if (!looksAlike(first, second) && !(first.kind === 'link' && second.kind === 'link') && from !== to) continue;
        const [[here], [there]] = await Promise.all([this.chain(from, parentPath(a)), this.chain(to, parentPath(b))]);
        if (!here || !there || !(await this.isSame(here, there))) continue;
        if (nameA === nameB || !(await this.listsBoth(here, nameA, nameB))) return true;
      }
    }
    return false;
  }

  private async listsBoth({ side, path }: Folder, ...names: string[]): Promise<boolean> {
    let found = 0;
    for await (const batch of side.system.readFolder(path))
      found += batch.filter(({ name }) => names.includes(name)).length;
    return found === names.length;
  }

  private async find(folder: Folder | undefined, chain: Folder[]): Promise<number> {
    for (const [index, other] of chain.entries()) if (folder && (await this.isSame(folder, other))) return index;
    return -1;
  }

  private isSame(a: Folder, b: Folder): Promise<boolean> {
    const decide = async (): Promise<boolean> => {
      if (a.side === b.side && a.path === b.path) return true;
      // A folder in use may change between two looks, so an equal path is reason enough to test.
      const isAlike = a.side === b.side ? isUnchanged : looksAlike;
      const resembles = a.attributes.mode === b.attributes.mode && isAlike(a.attributes, b.attributes);
      const { onMarker } = this;
      if (!onMarker || !(a.path === b.path || resembles)) return false;
      return (await showsIn(b, a, onMarker)) ?? (await showsIn(a, b, onMarker)) ?? false;
    };
    const known = this.verdicts.get(a) ?? new Map<Folder, Promise<boolean>>();
    const verdict = known.get(b) ?? decide();
    this.verdicts.set(a, known.set(b, verdict));
    return verdict;
  }

  /** The folder at its real path, and those that hold it, from the inside out. Asking early saves a round trip. */
  chain(side: Side, path: string): Promise<Folder[]> {
    const lookAt = async (innermost: string): Promise<Folder[]> => {
      const paths = [innermost];
      for (let last = innermost; last !== '/'; last = parentPath(last)) paths.push(parentPath(last));
      const found = await Promise.all(paths.map((each) => unlessRefused(side.system.stat(each))));
      return paths.flatMap((each, index) => (found[index] ? [{ side, path: each, attributes: found[index] }] : []));
    };
    const load = async (): Promise<Folder[]> => {
      const [real = path, asNamed] = await Promise.all([unlessRefused(side.system.realPath(path)), lookAt(path)]);
      return real === path ? asNamed : lookAt(real);
    };
    const known = this.chains.get(side) ?? new Map<string, Promise<Folder[]>>();
    const chain = known.get(path) ?? load();
    this.chains.set(side, known.set(path, chain));
    return chain;
  }
}
