// What a process and all that it started take of the machine, as Linux's /proc tells it.
import { readdirSync, readFileSync } from 'node:fs';
import { delay } from '../../app/abort';
import { descendantsOf } from '../../e2e/hosts/processes';

const QUIET_MS = 250;
const QUIET_SHARE = 0.02;

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** A process or thread may end while it is read. */
function unlessGone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function total(root: number, read: (folder: string) => number[]): number {
  return sum([root, ...descendantsOf(root)].flatMap((pid) => unlessGone(() => read(`/proc/${pid}`))));
}

const kilobytes = (file: string, field: RegExp): number => Number(field.exec(readFileSync(file, 'utf8'))?.[1] ?? 0);

/** Resident memory, for its growth. A page that two of the processes share counts twice. */
export function megabytesOf(root: number): number {
  return total(root, (folder) => [kilobytes(`${folder}/status`, /VmRSS:\s*(\d+)/)]) / 1024;
}

/** Resident memory, with each shared page divided among those who share it. */
export function proportionalMegabytesOf(root: number): number {
  return total(root, (folder) => [kilobytes(`${folder}/smaps_rollup`, /^Pss:\s*(\d+)/m)]) / 1024;
}

/** Open files, sockets and pipes, and the processes themselves. */
export function handlesOf(root: number): number {
  return total(root, (folder) => [1, readdirSync(`${folder}/fd`).length]);
}

/** The first column of a thread's schedstat is the time that it ran, and the second the time that it waited to. */
function scheduledMs(root: number, columns: number): number {
  const ofThread = (file: string): number[] => readFileSync(file, 'utf8').split(' ', columns).map(Number);
  const ofProcess = (folder: string): number[] =>
    readdirSync(`${folder}/task`).flatMap((thread) => unlessGone(() => ofThread(`${folder}/task/${thread}/schedstat`)));
  return total(root, ofProcess) / 1e6;
}

export const cpuMsOf = (root: number): number => scheduledMs(root, 1);

/** Until the processes neither run nor wait for a core. */
export async function untilQuiet(root: number): Promise<void> {
  for (let before = 0, now = scheduledMs(root, 2); Math.abs(now - before) > QUIET_MS * QUIET_SHARE; ) {
    await delay(QUIET_MS);
    [before, now] = [now, scheduledMs(root, 2)];
  }
}
