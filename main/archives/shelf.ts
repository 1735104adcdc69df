import { abortable, onAbort } from '../../app/abort';
import { throwIfAborted } from '../../app/errors';
import { archiveNamesAbove, formatOf } from '../../app/files/archives';
import { formatBytes } from '../../app/tree/properties';
import type { Attributes, FileSystem } from '../connectors/files/file-system';
import { Refusal, unlessRefused } from '../connectors/files/refusal';
import { isUnchanged } from '../transfers/entries';
import { Archive } from './archive';
import { fileSource, memorySource, type Source } from './source';

const DEEPEST = 3;
const LARGEST_INNER = 128 * 1024 * 1024;
const MOST_KEPT = 16;
const MOST_MEMORY = 256 * 1024 * 1024;
const MEMORY_PER_ENTRY = 600;
const KEPT_MS = 5 * 60_000;

interface Kept {
  /** Of the file on the host, also for an archive inside it. */
  version: Attributes;
  reading: Promise<Archive>;
  stop: AbortController;
  waiting: number;
  memory: number;
  timer?: NodeJS.Timeout;
}

export interface Found {
  archive: Archive;
  /** Below the archive. */
  path: string;
}

/** The archives of one connection that were opened lately. */
export class Shelf {
  private readonly kept = new Map<string, Kept>();
  private readonly looking = new Map<string, Promise<Attributes | undefined>>();

  constructor(private readonly host: () => Promise<FileSystem>) {}

  knows(path: string): boolean {
    return this.kept.has(path);
  }

  /** The first of `candidates` that is a file on the host, with its version. */
  async outermost(candidates: string[]): Promise<[string, Attributes] | undefined> {
    const versions = await Promise.all(candidates.map((path) => this.versionOf(path)));
    for (const [index, path] of candidates.entries()) {
      const version = versions[index];
      if (version?.kind === 'file') return [path, version];
      this.kept.delete(path);
    }
    return undefined;
  }

  /** With `enters`, an archive at `path` itself is opened too. */
  async find(
    [outer, version]: [string, Attributes],
    path: string,
    enters: boolean,
    signal?: AbortSignal,
  ): Promise<Found> {
    const onHost = async (): Promise<[Source, Attributes]> => [fileSource(this.host, outer, version.size), version];
    let [archive, start, depth] = [await this.open(outer, version, onHost, signal), outer.length, 1];
    for (const inner of [...archiveNamesAbove(path), ...(enters && formatOf(path) ? [path] : [])]) {
      const [holder, below] = [archive, inner.slice(start)];
      if (inner.length <= start || (await holder.describe(below, true)).kind !== 'file') continue;
      if (++depth > DEEPEST) throw new Refusal('too-large', `archives open ${DEEPEST} deep at most`);
      const inMemory = async (): Promise<[Source, Attributes]> => {
        const { attributes, read } = await holder.open(below);
        if (attributes.size <= LARGEST_INNER) return [memorySource(await read(0, attributes.size)), attributes];
        const limit = formatBytes(LARGEST_INNER);
        throw new Refusal('too-large', `an archive in an archive opens up to ${limit}, so copy it out first`);
      };
      [archive, start] = [await this.open(inner, version, inMemory, signal), inner.length];
    }
    return { archive, path: path.slice(start) };
  }

  /** Calls that come together share one round trip. */
  private versionOf(path: string): Promise<Attributes | undefined> {
    const look = (): Promise<Attributes | undefined> =>
      this.host()
        .then((system) => unlessRefused(system.stat(path)))
        .finally(() => this.looking.delete(path));
    const looking = this.looking.get(path) ?? look();
    this.looking.set(path, looking);
    return looking;
  }

  /** The reading stops once nobody waits for it. */
  private async open(
    path: string,
    version: Attributes,
    load: () => Promise<[Source, Attributes]>,
    signal?: AbortSignal,
  ): Promise<Archive> {
    throwIfAborted(signal);
    const known = this.kept.get(path);
    const kept = known && isUnchanged(known.version, version) ? known : this.begin(path, version, load);
    clearTimeout(known?.timer);
    this.kept.delete(path);
    this.kept.set(path, kept);
    kept.timer = setTimeout(() => this.drop(path, kept), KEPT_MS).unref();
    kept.waiting++;
    const stopListening = onAbort(signal, () => {
      if (kept.waiting > 1 || kept.memory > 0) return;
      kept.stop.abort();
      this.drop(path, kept);
    });
    return abortable(kept.reading, signal).finally(() => {
      kept.waiting--;
      stopListening();
    });
  }

  private begin(path: string, version: Attributes, load: () => Promise<[Source, Attributes]>): Kept {
    const stop = new AbortController();
    const reading = load().then(([file, own]) => Archive.read(path, file, own, stop.signal));
    const kept: Kept = { version, reading, stop, waiting: 0, memory: 0 };
    reading.then(
      (archive) => {
        kept.memory = (archive.count + 1) * MEMORY_PER_ENTRY + (archive.version === version ? 0 : archive.version.size);
        this.makeRoom(kept);
      },
      () => this.drop(path, kept),
    );
    return kept;
  }

  private makeRoom(newest: Kept): void {
    let memory = [...this.kept.values()].reduce((sum, kept) => sum + kept.memory, 0);
    for (const [path, kept] of this.kept) {
      if (kept === newest || (this.kept.size <= MOST_KEPT && memory <= MOST_MEMORY)) continue;
      memory -= kept.memory;
      this.drop(path, kept);
    }
  }

  private drop(path: string, kept: Kept): void {
    clearTimeout(kept.timer);
    if (this.kept.get(path) === kept) this.kept.delete(path);
  }
}
