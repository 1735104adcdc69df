import { abortable } from '../../../app/abort';
import { ignore, isRefusal } from '../files/refusal';
import type { SftpClient } from './client';
import { type Name, protocolError } from './packets';

/** With OpenSSH's 100 names a page, a folder of up to 700 ends in the first round trip. */
const FIRST_WINDOW = 8;
/** A person waits for a folder that is read alone. If it is large, this keeps the server busy until more is asked for. */
const FIRST_WINDOW_ALONE = 64;
const WINDOW = 256;
const BATCH = 1000;
const MOST_EMPTY_PAGES = 1000;

const foldersBeingRead = new WeakMap<SftpClient, number>();

function countReaders(client: SftpClient, change: number): number {
  const count = (foldersBeingRead.get(client) ?? 0) + change;
  foldersBeingRead.set(client, count);
  return count;
}

interface Asked {
  page: ReturnType<SftpClient['readFolder']>;
  arrived: boolean;
}

export function closeFolder(client: SftpClient, opening: Promise<Buffer>): void {
  opening.then((handle) => client.close(handle)).catch(ignore);
}

/** The names of a folder: the first page at once, then what has arrived. Asks only as the consumer takes, and closes it. */
export async function* readFolder(
  client: SftpClient,
  opening: Promise<Buffer>,
  signal?: AbortSignal,
): AsyncGenerator<Name[]> {
  const isAlone = countReaders(client, 1) === 1;
  try {
    const handle = await abortable(opening, signal);
    const inFlight: Asked[] = [];
    const fillWindow = (size: number): void => {
      while (inFlight.length < size) {
        const asked = { page: client.readFolder(handle), arrived: false };
        asked.page.then(() => Object.assign(asked, { arrived: true }), ignore);
        inFlight.push(asked);
      }
    };
    let batch: Name[] = [];
    let [pages, emptyPages, ended] = [0, 0, false];
    fillWindow(isAlone ? FIRST_WINDOW_ALONE : FIRST_WINDOW);
    // A server with threads may serve requests out of turn, so names can still follow the first end mark.
    for (let next = inFlight.shift(); next; next = inFlight.shift()) {
      const page = await abortable(next.page, signal).catch((error: unknown) => {
        if (!(ended && isRefusal(error))) throw error;
      });
      if (page) {
        const names = page();
        emptyPages = names.length === 0 ? emptyPages + 1 : 0;
        if (emptyPages > MOST_EMPTY_PAGES) throw protocolError('its listing has no names and no end');
        batch = batch.concat(names);
        if (++pages >= FIRST_WINDOW / 2 && !ended) fillWindow(WINDOW);
      } else ended = true;
      if (batch.length > 0 && (pages === 1 || batch.length >= BATCH || !inFlight[0]?.arrived)) {
        yield batch;
        batch = [];
      }
    }
  } finally {
    countReaders(client, -1);
    closeFolder(client, opening);
  }
}
