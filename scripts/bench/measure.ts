export interface Row {
  job: string;
  measured: string;
  target?: string;
  met?: boolean;
}

export type Report = (row: Row) => void;

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of each job. They take turns, so that a busy moment hits all alike. */
export async function inTurns(rounds: number, ...jobs: (() => Promise<number>)[]): Promise<number[]> {
  const results = jobs.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) results[index]?.push(await job());
  }
  return results.map(median);
}

export function ms(milliseconds: number): string {
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
}

export function against(ours: number, peer: number, peerName: string): string {
  return `${ms(ours)}, ${(ours / peer).toFixed(2)} × ${peerName} (${ms(peer)})`;
}
