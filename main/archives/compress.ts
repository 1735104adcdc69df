import type { Progress, Ui } from '../../app/api/types/ui';
import { throwIfAborted } from '../../app/errors';
import type { ArchiveFormat } from '../../app/files/archives';
import { baseName, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import { streamFile } from '../connectors/files/read-file';
import { explain, ignore, Refusal } from '../connectors/files/refusal';
import { numberedName } from '../transfers/clash';
import { describe } from '../transfers/entries';
import { type Entry, walk } from '../transfers/walk';
import type { OnSystem } from './extract';
import { bytesOf } from './member';
import { type Item, packerFor } from './packers';
import { Target } from './target';
import { writeWhole } from './write-whole';

/** Files up to this size are read before their turn, so that they need not wait for each other's round trips. */
const SMALL = 256 * 1024;
const FILES_AHEAD = 32;
const REPORT_MS = 100;

type Found = Item & OnSystem & { readsAhead: boolean };

function unfit(name: string, format: ArchiveFormat): string | undefined {
  if (/\p{Cs}/u.test(name)) return 'its name is not valid text';
  return format === 'zip' && /\\|^[A-Za-z]:/.test(name) ? "a zip can't hold its name" : undefined;
}

async function survey(
  sources: OnSystem[],
  format: ArchiveFormat,
  problems: string[],
  signal: AbortSignal,
): Promise<Found[]> {
  const found: Found[] = [];
  const tops = new Set<string>();
  for (const { system, path: start } of sources) {
    let top = baseName(start);
    const attributes = await describe(system, start);
    for (let number = 2; tops.has(top); number++)
      top = numberedName(baseName(start), number, attributes.kind === 'folder');
    tops.add(top);
    const readsAhead = !(await system.traits()).appendsOnly;
    const visit = async ({ path, attributes: { kind, size, mode, modified } }: Entry): Promise<void> => {
      const name = top + path.slice(start.length);
      const problem = unfit(name, format);
      if (kind === 'special' || problem)
        throw new Refusal('unsupported', problem ?? 'it is a device, a pipe or a socket');
      const link = kind === 'link' ? await system.readLink(path) : undefined;
      const own = { size: kind === 'file' ? size : 0, mode: mode || (kind === 'file' ? 0o644 : 0o755) };
      found.push({ system, path, name, kind, modified, link, readsAhead, ...own });
    };
    await walk({ system, signal, report: (problem) => problems.push(problem) }, [{ path: start, attributes }], {
      verb: 'add',
      visit,
    });
  }
  // With the lowest character as the separator, all that is in a folder follows it directly.
  const keyed = found.map((item) => ({ item, key: item.name.replaceAll('/', '\0') }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ item }) => item);
}

/** A file that has grown, like a log, is taken as far as it was. */
async function* contentOf({ system, path, size }: Found, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  let left = size;
  try {
    if (left === 0) return;
    for await (const chunk of streamFile(system, path, Number.POSITIVE_INFINITY, signal)) {
      yield chunk.subarray(0, left);
      left -= chunk.length;
      if (left <= 0) return;
    }
    throw new Refusal('failed', 'it became shorter meanwhile');
  } catch (error) {
    throw explain(error, `add ${quoted(path)}`);
  }
}

async function* packed(
  items: Found[],
  format: ArchiveFormat,
  { signal, report }: Progress,
): AsyncGenerator<Uint8Array> {
  const packer = packerFor(format);
  const total = items.reduce((sum, { size }) => sum + size, 1);
  const early = new Map<Found, Promise<Buffer>>();
  let [done, reported] = [0, 0];
  let failure: unknown;
  async function* counted(item: Found): AsyncGenerator<Uint8Array> {
    try {
      const whole = await early.get(item);
      for await (const chunk of whole ? [whole] : contentOf(item, signal)) {
        yield chunk;
        done += chunk.length;
        if (Date.now() - reported < REPORT_MS) continue;
        reported = Date.now();
        report({ message: item.name, fraction: done / total });
      }
    } catch (error) {
      failure ??= error;
      throw error;
    }
  }
  const feed = async (): Promise<void> => {
    for (const [index, item] of items.entries()) {
      throwIfAborted(signal);
      for (const next of items.slice(index, index + FILES_AHEAD)) {
        if (!next.readsAhead || next.size > SMALL || early.has(next)) continue;
        const reading = bytesOf(contentOf(next, signal));
        reading.catch(ignore);
        early.set(next, reading);
      }
      if (packer.output.destroyed) return;
      await packer.add(item, counted(item));
      early.delete(item);
    }
    packer.end();
  };
  feed().catch((error: Error) => packer.output.destroy(error));
  try {
    yield* packer.output;
  } catch (error) {
    throw failure ?? error;
  }
}

/** `path` is where the archive went, unless the user skipped it. `problems` name what was left out. */
export async function compress(
  sources: OnSystem[],
  to: OnSystem,
  format: ArchiveFormat,
  ui: Ui,
  progress: Progress,
): Promise<{ path?: string; problems: string[] }> {
  const problems: string[] = [];
  try {
    progress.report({ message: 'Counting' });
    const all = await survey(sources, format, problems, progress.signal);
    const size = all.reduce((sum, item) => sum + item.size, 0);
    const target = new Target(to.system, parentPath(to.path), ui, progress.signal);
    const writing = await target.settle(to.path, { kind: 'file', size, modified: Date.now() });
    if (!writing) return { problems: [] };
    const items = all.filter(({ system, path }) => system !== to.system || path !== writing.path);
    await writeWhole(writing, packed(items, format, progress));
    return { path: writing.path, problems };
  } catch (error) {
    throw explain(error, `create ${quoted(to.path)}`);
  }
}
