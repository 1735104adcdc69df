import { setMaxListeners } from 'node:events';
import { onAbort } from '../../app/abort';
import type { Progress, Ui } from '../../app/api/types/ui';
import { throwIfAborted } from '../../app/errors';
import { baseName, joinPath, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { FileSystem } from '../connectors/files/file-system';
import { streamFile } from '../connectors/files/read-file';
import { explain, isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { nameProblem } from '../subsystems/files/valid-name';
import { isFatal, problemOf } from '../transfers/entries';
import { bytesOf, checkCount, checkExpansion, linkOf, type Member, PastLimit, pathOf } from './member';
import { fileSource, readingAhead, type Source } from './source';
import { Target } from './target';
import { type Unpacked, unpack } from './unpack';
import { putWhole, writeWhole } from './write-whole';

/** Files up to this size are held in memory, and written side by side. */
const SMALL = 256 * 1024;

export interface OnSystem {
  system: FileSystem;
  path: string;
}

export interface Outcome {
  files: number;
  skipped: number;
  problems: string[];
}

class Extraction {
  readonly outcome: Outcome = { files: 0, skipped: 0, problems: [] };
  private readonly running = new Map<string, Promise<void>>();
  /** By the path that the archive asks for: the member, and where it went unless it was skipped. */
  private readonly files = new Map<string, { member: Member; at?: string }>();
  private readonly folders = new Map<string, Member>();
  private readonly links = new Map<string, Member>();
  private produced = 0;
  private failure?: unknown;

  constructor(
    private readonly target: Target,
    private readonly source: Source,
    private readonly archiveSize: number,
    private readonly limits: { atOnce: number; onWindows: boolean },
    private readonly signal: AbortSignal,
  ) {}

  async run(members: Unpacked['members']): Promise<void> {
    try {
      for await (const member of members) await this.attempt(member, () => this.take(member));
      await this.idle();
      // Links come last, so that nothing can be written through one.
      for (const [path, member] of this.links) await this.start(path, member, () => this.link(path, member));
    } finally {
      await this.idle();
    }
    const deepestFirst = [...this.folders].sort(([a], [b]) => b.length - a.length);
    for (const [path, member] of deepestFirst.filter(([path]) => this.target.made.has(path))) {
      const { mode, modified } = member;
      await this.start(path, member, () => unlessRefused(this.target.system.stamp(path, { mode, modified })));
    }
    await this.idle();
    if (this.failure) throw this.failure;
  }

  private async take(stored: Member): Promise<void> {
    const path = this.placeOf(stored.name);
    if (path === this.target.top) return;
    checkCount(this.target.made.size);
    await this.running.get(path);
    this.links.delete(path);
    if (stored.kind === 'special') throw new Refusal('unsupported', 'it is a device or a pipe');
    if (stored.kind === 'folder') {
      this.folders.set(path, stored);
      return this.start(path, stored, () => this.target.folder(path));
    }
    if (stored.kind === 'link') {
      this.links.set(path, { ...stored, link: await linkOf(stored, this.source) });
      return this.start(path, stored, () => this.target.folder(parentPath(path)));
    }
    const [member, chunks] = stored.kind === 'file' ? [stored, stored.content(this.source)] : await this.linked(stored);
    // No member gives more than its size.
    this.produced += member.size;
    checkExpansion(this.produced, this.archiveSize);
    if (member.size > SMALL) return this.file(path, member, chunks);
    const content = await bytesOf(chunks);
    return this.start(path, stored, () => this.file(path, member, [content]));
  }

  /** A hard link becomes a copy, and only of a file of this archive. */
  private async linked({ link = '' }: Member): Promise<[Member, AsyncIterable<Uint8Array>]> {
    const path = joinPath(this.target.top, pathOf(link) ?? '');
    await this.running.get(path);
    const { member, at } = this.files.get(path) ?? {};
    if (!member) throw new Refusal('invalid', `it is a hard link to ${quoted(link)}, which is no file of the archive`);
    return [member, at ? streamFile(this.target.system, at, member.size, this.signal) : member.content(this.source)];
  }

  private placeOf(name: string): string {
    const path = pathOf(name);
    if (path === undefined) throw new Refusal('invalid', 'its name leads out of the folder, or is too long');
    if (path === '') return this.target.top;
    const problem = path
      .split('/')
      .map((part) => nameProblem(part, this.limits.onWindows))
      .find(Boolean);
    if (problem) throw new Error(problem);
    return joinPath(this.target.top, path);
  }

  private async file(path: string, member: Member, chunks: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<void> {
    const { target, signal } = this;
    const { size, mode, modified } = member;
    const earlier = this.files.get(path)?.at;
    const writing = earlier
      ? { system: target.system, signal, path: earlier, replaces: true }
      : await target.settle(path, { kind: 'file', size, modified });
    if (writing) await writeWhole(writing, chunks, { mode, modified });
    if (writing?.replaces === false) target.made.set(writing.path, 'file');
    this.files.set(path, { member, at: writing?.path });
    if (!earlier) this.outcome[writing ? 'files' : 'skipped']++;
  }

  private async link(path: string, { link = '', modified }: Member): Promise<void> {
    const { target } = this;
    if (target.made.get(path) === 'folder') throw new Refusal('exists', 'it is a link, but other entries are in it');
    const writing = await target.settle(path, { kind: 'link', size: 0, modified });
    const make = (at: string): Promise<void> => target.system.makeLink(at, link, modified);
    if (writing) await (writing.replaces ? putWhole(writing, make) : make(writing.path));
    this.outcome[writing ? 'files' : 'skipped']++;
  }

  /** Resolves once there is room for more. */
  private async start(path: string, member: Member, work: () => Promise<unknown>): Promise<void> {
    const task = this.attempt(member, work)
      .catch((error: unknown) => {
        this.failure ??= error;
      })
      .finally(() => this.running.delete(path));
    this.running.set(path, task);
    if (this.running.size >= this.limits.atOnce) await this.running.values().next().value;
  }

  private async idle(): Promise<void> {
    await Promise.all(this.running.values());
  }

  private async attempt({ name }: Member, work: () => Promise<unknown>): Promise<void> {
    throwIfAborted(this.signal);
    if (this.failure) throw this.failure;
    await work().catch((error: unknown) => {
      if (error instanceof PastLimit || isFatal(error) || isRefusal(error, 'no-space')) throw error;
      this.outcome.problems.push(problemOf(error, `extract ${quoted(name.slice(0, 300))}`));
    });
  }
}

/** Goes on past an entry that fails. An archive past a limit is refused, and what it had added is removed. */
export async function extract(from: OnSystem, to: OnSystem, ui: Ui, progress: Progress): Promise<Outcome> {
  const stop = new AbortController();
  const { signal } = stop;
  setMaxListeners(0, signal);
  const stopListening = onAbort(progress.signal, () => stop.abort());
  let unanswered: unknown;
  const target = new Target(to.system, to.path, ui, signal, (error) => {
    unanswered = error;
    stop.abort();
  });
  const held: Source[] = [];
  try {
    const [{ size }, traits] = await Promise.all([from.system.stat(from.path), to.system.traits()]);
    const file = fileSource(async () => from.system, from.path, size);
    let isCounting = false;
    const read: Source['read'] = async (start, length) => {
      throwIfAborted(signal);
      if (isCounting) progress.report({ message: baseName(from.path), fraction: start / size });
      return file.read(start, length);
    };
    const { members, source } = await unpack(from.path, readingAhead({ ...file, read }), size);
    held.push(source, file);
    isCounting = true;
    if (Array.isArray(members))
      checkExpansion(
        members.reduce((sum, member) => sum + member.size, 0),
        size,
      );
    await target.folder(to.path);
    const limits = { atOnce: traits.appendsOnly ? 4 : 64, onWindows: traits.windows };
    const extraction = new Extraction(target, source, size, limits, signal);
    await extraction.run(members);
    return extraction.outcome;
  } catch (error) {
    if (error instanceof PastLimit || [...target.made.values()].every((kind) => kind === 'folder')) await target.undo();
    throw unanswered ?? explain(error, `extract ${quoted(from.path)}`);
  } finally {
    stopListening();
    for (const source of held) source.release();
  }
}
