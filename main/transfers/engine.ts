import { setMaxListeners } from 'node:events';
import { abortable, delay, onAbort } from '../../app/abort';
import type { Ui } from '../../app/api/types/ui';
import { cancelled, hasCode, throwIfAborted, YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import type { TransferRequest } from '../../app/transfers/model';
import { explain, ignore, isRefusal } from '../connectors/files/refusal';
import { Changes } from './changes';
import { copyItems, type Found } from './copy-tree';
import { discard } from './draft';
import { problemOf } from './entries';
import { Gate } from './gate';
import { Journal, type Note } from './journal';
import { Questions, type Turns } from './questions';
import type { Reach } from './reach';
import type { Run } from './run';
import { Selection } from './selection';
import { itemsOf, Sides, survey, type Top } from './survey';
import { Tally } from './tally';
import type { Throttle } from './throttle';
import { gatesFor } from './walk';

/** How long calls that are under way get to end after a stop. On a stalled link they never do. */
const SETTLE_MS = 1500;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [100, 5000];
const MOST_FRUITLESS_RUNS = 8;

export interface Job {
  request: TransferRequest;
  journalFile: string;
  reach: Reach;
  ui(): Ui;
  turns: Turns;
  throttle: Throttle;
  signal: AbortSignal;
  /** How often to try for a host that cannot be reached after its link was lost. */
  reconnects: number;
  /** Each run counts from the start, and soon passes what is done. */
  onRun(tally: Tally): void;
  onWaiting(): void;
}

/** Rejects what a transfer would refuse as a whole, and a request with no source that can be seen. */
export async function checkRequest(
  request: TransferRequest,
  reach: Reach,
  ui: () => Ui,
  signal: AbortSignal,
): Promise<void> {
  if (itemsOf(request).length === 0) throw new YonderError('invalid', `There is nothing to ${request.kind}.`);
  if (request.kind === 'sync') new Selection(request.plan, '/');
  const sides = new Sides(reach, ui, signal);
  const tops = await abortable(
    survey(sides, request, async () => {}),
    signal,
  ).finally(() => sides.close());
  const [first] = tops;
  if (first && tops.every(({ attributes }) => isRefusal(attributes))) {
    throw explain(first.attributes, `${request.kind} ${quoted(first.source)}`);
  }
}

async function discardAll(
  sides: Sides,
  journal: Journal,
  changes: Changes,
  wanted: (note: Note) => boolean,
): Promise<void> {
  await new Gate(256).each([...journal.unfinished.values()].filter(wanted), async (note) => {
    const { system, access } = await sides.get(note.connection);
    const { part = note.target } = note;
    await discard(system, journal, note);
    changes.add(access, 'deleted', part);
  });
}

/** Items go together while they have the same two connections, and no target twice. */
function batchesOf(tops: Top[]): [Top, ...Top[]][] {
  const batches: [Top, ...Top[]][] = [];
  const targets = new Set<string>();
  for (const top of tops) {
    const last = batches.at(-1);
    if (last?.[0].from === top.from && last[0].to === top.to && !targets.has(top.target)) last.push(top);
    else {
      batches.push([top]);
      targets.clear();
    }
    targets.add(top.target);
  }
  return batches;
}

type Shared = Pick<Run, 'journal' | 'changes' | 'signal' | 'stop' | 'tally'>;

async function copyAll(job: Job, sides: Sides, shared: Shared): Promise<void> {
  const { request, throttle } = job;
  const { journal, changes, tally } = shared;
  await discardAll(sides, journal, changes, ({ written, aside }) => !written || aside !== undefined);
  const tops = await survey(sides, request, ({ connection }, part) =>
    journal.write({ connection, target: part, part, state: 'begun', size: 0, modified: 0 }),
  );
  const questions = new Questions(job.ui, job.turns, journal, shared.signal, shared.stop);
  const moving = request.kind === 'move';
  const onClash = request.kind === 'sync' ? 'replace' : request.onClash;
  const taken = new Set<string>();
  job.onRun(tally);
  for (const batch of batchesOf(tops)) {
    const [{ from, to, target: root }] = batch;
    const { connection } = to;
    const items: Found[] = [];
    for (const { source, target, attributes, old } of batch) {
      const key = `${connection}\0${target}`;
      const action = `${request.kind} ${quoted(source)}`;
      if (isRefusal(attributes)) {
        const isMoved = moving && attributes.code === 'not-found' && journal.find(connection, target);
        if (!isMoved) tally.report(problemOf(attributes, action));
      } else if (taken.has(key))
        tally.report(`Cannot ${action}: another source of this transfer goes to ${quoted(target)}.`);
      else items.push({ source, target, attributes, old });
      taken.add(key);
    }
    const selection = request.kind === 'sync' ? new Selection(request.plan, root) : undefined;
    const gates = await gatesFor(from.system, to.system);
    await copyItems({ ...shared, ...gates, from, to, moving, onClash, selection, questions, throttle }, items);
  }
  await discardAll(sides, journal, changes, () => true);
}

/** Gives `work` a journal and connections, and waits only briefly for it once it is stopped. */
async function withJournal(
  { reach, ui, signal, journalFile }: Pick<Job, 'reach' | 'ui' | 'signal' | 'journalFile'>,
  work: (sides: Sides, shared: Omit<Shared, 'tally'>) => Promise<void>,
): Promise<void> {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const stop = (error: unknown): void => stopping.abort(error);
  const journal = await Journal.open(journalFile);
  const stopListening = onAbort(signal, () => stop(cancelled()));
  const sides = new Sides(reach, ui, stopping.signal);
  const changes = new Changes();
  const working = work(sides, { journal, changes, signal: stopping.signal, stop }).catch(stop);
  try {
    await abortable(working, stopping.signal).catch(ignore);
    if (!stopping.signal.aborted) return;
    const settled = new AbortController();
    await Promise.race([working, delay(SETTLE_MS, settled.signal).catch(ignore)]).finally(() => settled.abort());
    throw stopping.signal.reason;
  } finally {
    stopListening();
    sides.close(hasCode(stopping.signal.reason ?? {}, 'disconnected'));
    await journal.close();
    changes.flush();
  }
}

/** Runs a transfer to its end, over lost links. Files that fail are in the tally. Partial files stay if it throws. */
export async function runJob(job: Job): Promise<void> {
  let [fruitless, unreachable, furthest, wasLost] = [0, 0, 0, false];
  for (;;) {
    throwIfAborted(job.signal);
    const tally = new Tally();
    let started = false;
    const onRun = (): void => {
      started = true;
      job.onRun(tally);
    };
    try {
      return await withJournal(job, (sides, shared) => copyAll({ ...job, onRun }, sides, { ...shared, tally }));
    } catch (error) {
      const isPassing =
        hasCode(error, 'disconnected') || ((wasLost || started) && hasCode(error, 'unreachable', 'timeout'));
      if (!isPassing) throw error;
      wasLost = true;
      const progress = tally.bytesDone + tally.filesDone;
      unreachable = started ? 0 : unreachable + 1;
      if (started) fruitless = progress > furthest ? 0 : fruitless + 1;
      furthest = Math.max(furthest, progress);
      if (fruitless >= MOST_FRUITLESS_RUNS || unreachable > job.reconnects) throw error;
      job.onWaiting();
      await delay(Math.min(FIRST_RETRY_MS * (fruitless + 2 ** unreachable), LONGEST_RETRY_MS), job.signal);
    }
  }
}

/** Removes the partial files of a transfer that will not go on. It connects only if there are any. */
export function removeParts(job: Pick<Job, 'reach' | 'ui' | 'signal' | 'journalFile'>): Promise<void> {
  return withJournal(job, (sides, { journal, changes }) => discardAll(sides, journal, changes, () => true));
}
