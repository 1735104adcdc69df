import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Files } from '../../app/api/types/files';
import { throwIfAborted, YonderError } from '../../app/errors';
import { makeFolders } from '../../app/files/make-folders';
import { joinPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import { HostLock } from '../../plugins/shared/host-lock';
import { ignore } from '../connectors/files/refusal';
import type { HostRequest } from '../host/actions';
import { LARGEST_ARCHIVE, packArchive, readFolder, writeFolder } from './contents';
import { EMPTY_INDEX, INDEX_NAME, printIndex, type Release, sha256Of } from './index-file';
import { readSoundPlugin } from './inspect';
import { findPlace, type Place } from './place';
import { readIndex } from './repository';
import { apiRangeOf } from './versions';

const LOCK_NAME = '.yonder-plugins.lock';
const LOCK_LAPSE_MS = 45_000;

interface Packed {
  release: Release;
  archive: Buffer;
}

export interface Publication {
  repository: string;
  /** `added` is false for one that was there already. */
  plugins: (Release & { added: boolean })[];
}

async function pack(request: HostRequest, typed: string, given: string[]): Promise<Packed> {
  const { files, path, location } = await findPlace(request, typed);
  if (!files) throw new YonderError('usage', `${quoted(location)} is no folder that can be published.`);
  const contents = await readFolder(files, path, request.signal);
  // What is checked is what is packed, and not the folder, which may hold more.
  const scratch = await mkdtemp(join(tmpdir(), 'yonder-publish-'));
  const { manifest } = await writeFolder(contents, scratch)
    .then((folder) => readSoundPlugin(folder, location))
    .finally(() => rm(scratch, { recursive: true, force: true }));
  const { id, version, name, description, vendor, category } = manifest;
  const archive = await packArchive(contents, id);
  if (archive.length > LARGEST_ARCHIVE)
    throw new YonderError('too-large', `${quoted(location)} is larger than 64 MiB when packed.`);
  const sha256 = sha256Of(archive);
  const categories = [...new Set(given.length > 0 ? given : [category ?? ''])].filter(Boolean);
  const file = `${id}-${version}-${sha256.slice(0, 12)}.zip`;
  const about = { id, version, name, description, vendor, categories, apiVersion: apiRangeOf(manifest) };
  return { archive, release: { ...about, file, size: archive.length, sha256 } };
}

async function append(
  place: Place,
  files: Files,
  all: Packed[],
  confirmLock: () => Promise<void>,
  signal: AbortSignal,
): Promise<Publication> {
  const index = (await readIndex(place)) ?? EMPTY_INDEX;
  const plugins = [...index.plugins];
  const outcomes = all.map(({ release }) => {
    const known = plugins.find(({ id, version }) => id === release.id && version === release.version);
    if (known && known.sha256 !== release.sha256) {
      const what = `${quoted(release.id)} ${release.version}`;
      throw new YonderError('exists', `${what} is already published with other content, so raise its version.`);
    }
    if (!known) plugins.push(release);
    return { ...(known ?? release), added: !known };
  });
  const fresh = all.filter((_, at) => outcomes[at]?.added);
  const newIndex = printIndex({ ...index, plugins });
  try {
    for (const { release, archive } of fresh)
      await files.writeFile(joinPath(place.path, release.file), archive, { signal });
    throwIfAborted(signal);
    await confirmLock();
    if (fresh.length > 0) await files.writeFile(joinPath(place.path, INDEX_NAME), newIndex);
  } catch (error) {
    // The index may have been replaced although the answer was lost, so only what it does not name is removed.
    const now = await readIndex(place).catch(() => ({ plugins }));
    for (const { release } of fresh) {
      if (!now?.plugins.some(({ file }) => file === release.file))
        await files.remove(joinPath(place.path, release.file)).catch(ignore);
    }
    throw error;
  }
  return { repository: place.location, plugins: outcomes };
}

/** All or none. Archives get new names, and the index is replaced last, so a reader never sees half a change. */
export async function publish(
  request: HostRequest,
  folders: string[],
  target: string,
  categories: string[] = [],
): Promise<Publication> {
  const { signal } = request;
  const place = await findPlace(request, target);
  const { files, path } = place;
  if (!files) throw new YonderError('usage', 'Publish to the folder that the web server serves, not to its address.');
  const packed: Packed[] = [];
  for (const folder of folders) packed.push(await pack(request, folder, categories));
  const lock = new HostLock(files, joinPath(path, LOCK_NAME), LOCK_LAPSE_MS);
  const made: string[] = [];
  try {
    await makeFolders(files, path, { onMade: (folder) => made.push(folder) });
    // A cancel must not keep the clean-up from reading the index.
    const steady: Place = { ...place, read: (names, limit) => files.readFile(names.reduce(joinPath, path), { limit }) };
    return await lock.hold((confirm) => append(steady, files, packed, confirm, signal), signal);
  } catch (error) {
    for (const folder of made.reverse()) await files.remove(folder).catch(ignore);
    throw error;
  }
}
