import { delay } from '../../app/abort';
import { MOST_LINKED_LINES } from '../../app/console/model';
import type { ConsoleParts } from '../../app/contract/console';
import type { Call } from '../window/call';
import { boardOf } from './board';

const GATHER_MS = 100;

/** Changes are gathered, so that a flood of them costs the window little. */
export async function watchOutput({ host, signal, send }: Call<ConsoleParts['watchOutput']>): Promise<void> {
  const board = boardOf(host);
  const [sets, lines] = [new Map(board.sets), new Map(board.lines)];
  let wake = (): void => {};
  signal.addEventListener('abort', () => wake());
  const stop = board.changed.on((change) => {
    if ('set' in change) sets.set(change.set.owner, change.set);
    else if (lines.size < MOST_LINKED_LINES) lines.set(change.line.text, change.line);
    wake();
  });
  try {
    while (!signal.aborted) {
      if (sets.size + lines.size === 0)
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      await delay(GATHER_MS, signal);
      const part = { problems: [...sets.values()], lines: [...lines.values()] };
      sets.clear();
      lines.clear();
      await send(part);
    }
  } finally {
    stop();
  }
}
