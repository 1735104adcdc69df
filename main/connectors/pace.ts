// Bulk work shares the event loop with the window, so it takes only a slice of each turn.
const SLICE_MS = 8;
const MOST_WOKEN = 256;

const waiting: (() => void)[] = [];
let sliceStart: number | undefined;
let isEndDue = false;

function endSlice(): void {
  sliceStart = undefined;
}

/** Those who wait get a slice of their own, each in its own callback, so that all it sets off is counted. */
function endTurn(): void {
  isEndDue = false;
  endSlice();
  if (waiting.length > 0) setImmediate(endSlice);
  for (let count = Math.min(waiting.length, MOST_WOKEN); count > 0; count--) {
    setImmediate(() => isTurnSpent() || waiting.shift()?.());
  }
}

export function isTurnSpent(): boolean {
  if (!isEndDue) setImmediate(endTurn);
  isEndDue = true;
  const now = performance.now();
  sliceStart ??= now;
  return now - sliceStart > SLICE_MS;
}

/** Runs `work` now, or in a later turn if this one is spent. */
export function inTurn(work: () => void): void {
  if (isTurnSpent()) waiting.push(work);
  else work();
}

/** Something to wait for, if this turn is spent. */
export function pace(): Promise<void> | undefined {
  return isTurnSpent() ? new Promise((resolve) => waiting.push(resolve)) : undefined;
}
