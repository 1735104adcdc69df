import { throwIfAborted } from '../../app/errors';
import { baseName, joinPath, parentPath } from '../../app/files/paths';
import type { FileSystem, OpenFile } from '../connectors/files/file-system';
import { ignore, isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { isTaken } from '../connectors/files/system-provider';
import { blameDisk, confirmSize, spareName, takeOwners, withAftermath } from '../connectors/files/write-file';
import { pace } from '../connectors/pace';
import { SMALL_FILE } from './content';
import { describeIfThere, isFatal, looksAlike } from './entries';
import { mayBeCrowded } from './gate';
import type { Journal, Note } from './journal';
import { type Item, noteOf, type Run } from './run';

const SET_ID = 0o6000;

export function isPartName(name: string): boolean {
  return /^\.yonder-[0-9a-f]{12}\.part$/.test(name);
}

/** Removes a note's partial file, and puts back an old file that was set aside and not replaced. */
export async function discard(system: FileSystem, journal: Journal, note: Note): Promise<void> {
  const { part, aside, as: path = note.target } = note;
  if (aside && (await describeIfThere(system, aside))) {
    await ((await describeIfThere(system, path)) ? system.removeFile(aside) : system.rename(aside, path));
  }
  if (part) await unlessRefused(system.removeFile(part));
  void journal.write({ ...note, part: undefined, written: undefined, aside: undefined });
}

async function acceptRisk({ questions }: Run, { path }: Item, reason: string): Promise<void> {
  const accepted = await questions.acceptsRisk(path, reason);
  if (!accepted) throw new Refusal('denied', `it can only be replaced in place, as ${reason}`);
}

/** Replaces in two steps. The journal knows where the old file is between them. */
export async function replaceInSteps(run: Run, item: Item, note: Note, put: () => Promise<void>): Promise<void> {
  const { system } = run.to;
  // Some servers would rename what a link points to.
  if (item.old?.kind === 'link') return system.removeFile(item.path).then(put);
  await acceptRisk(run, item, 'this server cannot rename over a file');
  note.aside = spareName(item.path, 'old');
  await run.journal.write(note);
  throwIfAborted(run.signal);
  await system.rename(item.path, note.aside);
  await put();
  await system.removeFile(note.aside);
}

/** The copy of a file while it is written: a partial file beside the target, or else the target itself. */
export class Draft {
  private closing?: Promise<void>;

  private constructor(
    private readonly run: Run,
    private readonly item: Item,
    readonly system: FileSystem,
    readonly file: OpenFile,
    private readonly note: Note,
  ) {}

  static async begin(run: Run, item: Item): Promise<Draft> {
    const { journal, to } = run;
    const system = to.lane();
    const old = item.old?.kind === 'file' ? item.old : undefined;
    const part = spareName(item.path, 'part');
    const note = { ...noteOf(run, item, 'begun'), part };
    const create = (): Promise<OpenFile> =>
      system.open(part, 'create', ((item.attributes.mode ?? 0o666) & 0o777) | 0o600).catch(async (error: unknown) => {
        throw await blameDisk(system, part, error);
      });
    await journal.write(note);
    await pace();
    throwIfAborted(run.signal);
    let reason = 'a new file could not have its owner and group';
    try {
      const file = await mayBeCrowded(create());
      if (!old || (await takeOwners(file, await unlessRefused(file.stat()), old))) {
        return new Draft(run, item, system, file, note);
      }
      await file.close();
    } catch (error) {
      if (isFatal(error)) throw error;
      reason = 'no file may be made in its folder';
      if (!old || to.traits.appendsOnly || !isRefusal(error, 'denied')) {
        await discard(system, journal, note);
        throw error;
      }
    }
    await discard(system, journal, note);
    // Opening changes nothing, and spares the user a question about a file that cannot be written at all.
    await (await mayBeCrowded(system.open(item.path, 'update'))).close();
    await acceptRisk(run, item, reason);
    const file = await mayBeCrowded(system.open(item.path, 'update'));
    return new Draft(run, item, system, file, { ...note, part: undefined });
  }

  static async resume(run: Run, item: Item, part: string, written: number): Promise<Draft> {
    const system = run.to.lane();
    const file = await mayBeCrowded(system.open(part, 'update'));
    return new Draft(run, item, system, file, { ...noteOf(run, item, 'begun'), part, written });
  }

  get path(): string {
    return this.note.part ?? this.item.path;
  }

  /** A new copy can be made again after a power cut. A replaced file and a moved one cannot. */
  get isOnlyCopy(): boolean {
    return this.run.moving || this.item.old !== undefined;
  }

  async checkpoint(written: number): Promise<void> {
    if (!this.note.part) return;
    this.note.written = written;
    await this.run.journal.write(this.note);
  }

  /** Sets mode and time, confirms the content, and closes. */
  async seal(size: number): Promise<void> {
    const { run, item, file, isOnlyCopy } = this;
    const stamp = { mode: await this.mode(), modified: item.attributes.modified };
    if (!this.note.part) await file.truncate(size);
    const steps = [
      () => unlessRefused(file.stamp(stamp)),
      () => isOnlyCopy && file.sync(),
      () => (isOnlyCopy || size >= SMALL_FILE) && confirmSize(file, size),
      () => this.close(),
    ];
    if (run.to.traits.inOrder) await Promise.all(steps.map((step) => step()));
    else for (const step of steps) await step();
  }

  async commit(): Promise<void> {
    const { run, item, system, note } = this;
    const { part } = note;
    if (run.moving && item.old && looksAlike(item.old, item.attributes) && part) {
      const seenFromSource = joinPath(parentPath(item.source), baseName(part));
      const isSameFile =
        baseName(item.source) === baseName(item.path) && (await isTaken(run.from.system, seenFromSource));
      if (isSameFile) throw new Refusal('invalid', 'the two are the same file');
    }
    // For a moment the part and the target may be one file, which no later run may write to.
    if (note.written) await this.checkpoint(0);
    throwIfAborted(run.signal);
    if (!part) return;
    const place = (): Promise<void> =>
      system.place(part, item.path).catch(async (error: unknown) => {
        if (!isRefusal(error) || !(await isTaken(system, item.path))) throw error;
        throw new Refusal('exists', 'that name was taken meanwhile, or by one that the target does not tell from it');
      });
    if (!item.old) return place();
    const inOneStep = run.to.traits.posix || item.old.kind !== 'link';
    if (!(inOneStep && (await system.replace(part, item.path)))) await replaceInSteps(run, item, note, place);
  }

  /** Gives the error to report. The partial file stays if the run is over, as the next one may resume it. */
  async abandon(error: unknown): Promise<unknown> {
    const { run, item, system, note } = this;
    const closed = this.close().catch(ignore);
    if (isFatal(error)) return error;
    const cause = await blameDisk(system, item.path, error, item.attributes.size);
    await closed;
    if (!note.part) return withAftermath(cause, 'It was written in place, and may be incomplete');
    await discard(system, run.journal, note);
    return cause;
  }

  private close(): Promise<void> {
    this.closing ??= this.file.close();
    return this.closing;
  }

  /** A program that runs as its owner must not come to run as someone else. */
  private async mode(): Promise<number | undefined> {
    const { mode, uid, gid } = this.item.attributes;
    if (mode === undefined || !this.run.from.traits.keepsModes) return this.item.old?.mode;
    if (!(mode & SET_ID)) return mode;
    const copy = await unlessRefused(this.file.stat());
    return uid !== undefined && copy?.uid === uid && copy.gid === gid ? mode : mode & ~SET_ID;
  }
}
