import { throwIfAborted } from '../../app/errors';
import type { OpenFile } from '../connectors/files/file-system';
import { notRegular } from '../connectors/files/read-file';
import { ignore, isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { closing, spareName } from '../connectors/files/write-file';
import { Changed, pump, readSmall, SMALL_FILE, samplesAgree, writeRange } from './content';
import { Draft, discard, replaceInSteps } from './draft';
import { isUnchanged } from './entries';
import { mayBeCrowded } from './gate';
import { countBytes, type Item, noteOf, type Run } from './run';
import { type Opened, Spread } from './spread';

const TRIES = 3;
/** From this size on, a file is spread over several channels. */
const WIDE_FILE = 4 * 1024 * 1024;

async function copySmall(run: Run, item: Item, mayGrow: boolean): Promise<void> {
  await run.throttle.take(item.attributes.size, run.signal);
  const source = await mayBeCrowded(run.from.lane().open(item.source, 'read'));
  const content = await readSmall(run, item, source, mayGrow).finally(() => void source.close().catch(ignore));
  const draft = await Draft.begin(run, item);
  try {
    await writeRange(run, item, new Spread(run.to, draft), 0, content);
    await draft.seal(content.length);
    await draft.commit();
  } catch (error) {
    throw await draft.abandon(error);
  }
}

async function agreesWith({ to }: Run, path: string, source: OpenFile, length: number): Promise<boolean> {
  const copy = await to.system.open(path, 'read');
  return closing(copy, () => samplesAgree(source, copy, length));
}

/** Goes on with an earlier run's partial file if the source is unchanged and the part still holds what it did. */
async function resumeOrBegin(run: Run, item: Item, source: OpenFile): Promise<[Draft, number]> {
  const { journal, to } = run;
  const note = journal.findUnfinished(run.to.connection, item.target);
  if (note?.part) {
    const { part, written = 0, as: path = note.target } = note;
    const found =
      path === item.path && isUnchanged(note, item.attributes) && (await unlessRefused(to.system.lstat(part)));
    // A stream has no holes, and what was sent last may not have arrived.
    const start = found && to.traits.appendsOnly ? found.size : written;
    if (found && found.kind === 'file' && found.size >= start && found.size <= note.size) {
      const canGoOn = !to.system.canAppend || (await unlessRefused(to.system.canAppend(part)));
      const trusted = canGoOn && (await unlessRefused(agreesWith(run, part, source, start)));
      const draft = trusted && (await unlessRefused(Draft.resume(run, item, part, start), 'denied', 'unsupported'));
      if (draft) return [draft, start];
    }
    await discard(to.system, journal, note);
  }
  return [await Draft.begin(run, item), 0];
}

/** Answers false if the source ends early. */
async function fill(run: Run, item: Item, source: Opened, draft: Draft, start: number): Promise<boolean> {
  const { attributes } = item;
  const isWide = attributes.size - start >= WIDE_FILE;
  const readers = new Spread(run.from, source, isWide ? { path: item.source, how: 'read' } : undefined);
  const writers = new Spread(run.to, draft, isWide ? { path: draft.path, how: 'update' } : undefined);
  try {
    const complete = await pump(run, item, readers, writers, start, (written) => void draft.checkpoint(written));
    // The name may have passed to another file between two opens.
    const checkReader = async (reader: OpenFile): Promise<void> => {
      const seen = await unlessRefused(reader.stat());
      if (seen && seen.size <= attributes.size && !isUnchanged(seen, attributes)) throw new Changed(seen);
    };
    // A long flush must not hold up the channel that the user browses on.
    const flushed = draft.isOnlyCopy && writers.further[0]?.sync();
    await Promise.all([flushed, ...readers.further.map(checkReader)]);
    await writers.close();
    return complete;
  } finally {
    for (const spread of [readers, writers]) spread.close().catch(ignore);
  }
}

async function copyLarge(run: Run, item: Item, mayGrow: boolean): Promise<void> {
  const { attributes } = item;
  const lane = run.from.lane();
  const source = await mayBeCrowded(lane.open(item.source, 'read'));
  try {
    const [draft, start] = await resumeOrBegin(run, item, source);
    try {
      countBytes(run, item, start);
      const complete = await fill(run, item, { system: lane, file: source }, draft, start);
      const now = (await unlessRefused(source.stat())) ?? attributes;
      if (!isUnchanged(now, attributes)) {
        const hasGrown = mayGrow && complete && now.size > attributes.size;
        if (!(hasGrown && (await unlessRefused(agreesWith(run, draft.path, source, attributes.size)))))
          throw new Changed(now);
      }
      if (!complete) throw new Refusal('failed', 'it ends before the size that it states');
      await draft.seal(attributes.size);
      await draft.commit();
    } catch (error) {
      throw await draft.abandon(error);
    }
  } finally {
    source.close().catch(ignore);
  }
}

/** A file that changes meanwhile is copied again. One that keeps growing, like a log, is copied as far as it was. */
export async function copyFile(run: Run, item: Item): Promise<void> {
  for (let tries = 1; ; tries++) {
    throwIfAborted(run.signal);
    countBytes(run, item, 0);
    try {
      return await (item.attributes.size < SMALL_FILE ? copySmall : copyLarge)(run, item, tries > 1);
    } catch (error) {
      if (!(error instanceof Changed)) throw error;
      if (error.now.kind !== 'file') throw notRegular();
      if (tries === TRIES) throw new Refusal('failed', 'it kept changing while it was copied');
      run.tally.bytesTotal += error.now.size - item.attributes.size;
      item.attributes = error.now;
    }
  }
}

export async function copyLink(run: Run, item: Item): Promise<void> {
  const { system, traits } = run.to;
  const pointsTo = await run.from.system.readLink(item.source);
  if (item.old?.kind === 'link' && (await system.readLink(item.path)) === pointsTo) return;
  const make = (path: string): Promise<void> => system.makeLink(path, pointsTo, item.attributes.modified);
  const part = spareName(item.path, 'part');
  const note = { ...noteOf(run, item, 'begun'), part };
  await run.journal.write(note);
  throwIfAborted(run.signal);
  try {
    // The spare link also shows that links can be made here, before the old one goes.
    await make(item.old ? part : item.path);
    if (!item.old || (traits.posix && (await system.replace(part, item.path)))) return;
    await system.removeFile(part);
    await replaceInSteps(run, item, note, () => make(item.path));
  } catch (error) {
    if (isRefusal(error)) await discard(system, run.journal, note);
    throw error;
  }
}
