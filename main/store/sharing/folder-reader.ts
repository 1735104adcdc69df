import type { FileEntry } from '../../../app/api/types/files';
import { messageOf, YonderError } from '../../../app/errors';
import type { StoredObject } from '../../../app/profiles/model';
import { compareText } from '../../../app/text/natural-order';
import { quoted } from '../../../app/text/printable';
import { inBatches } from './batches';
import { endsTheRound, type Folder } from './folder';
import { LARGEST_FILE, parseFile, parseObjectFile } from './object-file';

export const MARKER = 'yonder-profile.json';
export const OBJECTS = 'objects';

const LARGEST_FOLDER = 24 * 1024 * 1024;
/** Hosts tell times to the second or two, so a file can change again and look the same. */
const SETTLED_MS = 2500;

export type ObjectFile = { name: string } & ({ id: string; object: StoredObject } | { problem: string });

export interface Snapshot {
  exists: boolean;
  /** What `MARKER` holds. With `empty`, the last object was deleted on purpose. */
  marker?: Record<string, unknown>;
  /** In the order of their names. */
  files: ObjectFile[];
}

interface Known {
  stamp: string;
  firstSeen: number;
  isSettled: boolean;
  size: number;
  file: ObjectFile;
}

function refuseLink({ path, link }: FileEntry): void {
  if (link === undefined) return;
  throw new YonderError('invalid', `${quoted(path)} is a link, which a shared profile cannot have.`);
}

async function readObject(folder: Folder, entry: FileEntry): Promise<{ file: ObjectFile; size: number }> {
  const { name } = entry;
  let size = 0;
  try {
    refuseLink(entry);
    const bytes = await folder.read(`${OBJECTS}/${name}`);
    size = bytes.length;
    return { file: { name, ...parseObjectFile(bytes, quoted(entry.path)) }, size };
  } catch (error) {
    if (endsTheRound(error)) throw error;
    return { file: { name, problem: messageOf(error) }, size };
  }
}

function checkSize(folder: Folder, size: number): void {
  if (size > LARGEST_FOLDER) throw new YonderError('too-large', `${quoted(folder.path)} holds more than 24 MiB.`);
}

/** Reads a shared folder again and again, and each file only when it may have changed. */
export class FolderReader {
  private known = new Map<string, Known>();

  /** Throws if the folder as a whole can't be used. */
  async read(folder: Folder): Promise<Snapshot> {
    const top = await folder.list();
    const [marker, objects] = [MARKER, OBJECTS].map((wanted) => top?.find(({ name }) => name.toLowerCase() === wanted));
    for (const entry of [marker, objects]) if (entry) refuseLink(entry);
    const content = marker && parseFile(await folder.read(MARKER), quoted(marker.path));
    const entries = ((objects && (await folder.list(OBJECTS))) ?? []).filter(({ name }) =>
      /^[^.].*\.json$/is.test(name),
    );
    checkSize(
      folder,
      entries.reduce((sum, { size }) => sum + (size > LARGEST_FILE ? 0 : size), 0),
    );
    const known = new Map<string, Known>();
    // The host's clock has reached the time of its newest file, unless that is dated ahead.
    const hostTime = Math.min(Date.now(), Math.max(...entries.map(({ modified }) => modified)));
    let total = 0;
    await inBatches(entries, async (entry) => {
      const current = await this.refreshed(folder, entry, hostTime);
      known.set(entry.path, current);
      total += current.size;
      checkSize(folder, total);
    });
    this.known = known;
    const files = [...known.values()].map(({ file }) => file).sort((a, b) => compareText(a.name, b.name));
    return { exists: top !== undefined, marker: content, files };
  }

  private async refreshed(folder: Folder, entry: FileEntry, hostTime: number): Promise<Known> {
    const stamp = `${entry.size} ${entry.modified} ${entry.mode} ${entry.link}`;
    const old = this.known.get(entry.path);
    if (old?.stamp === stamp && old.isSettled) return old;
    const now = performance.now();
    const firstSeen = old?.stamp === stamp ? old.firstSeen : now;
    const { file, size } = await readObject(folder, entry);
    const age = Math.max(now - firstSeen, hostTime - entry.modified);
    // A file that could not be read at all is tried each time.
    return { stamp, firstSeen, isSettled: size > 0 && age > SETTLED_MS, size, file };
  }
}
