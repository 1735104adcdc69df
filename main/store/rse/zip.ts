import { buffer } from 'node:stream/consumers';
import { getFileNameLowLevel, openPromise, type ZipFile } from 'yauzl';
import { messageOf, throwIfAborted, YonderError } from '../../../app/errors';
import { counted, printable, quoted } from '../../../app/text/printable';
import { MAX_FILE_SIZE, MAX_FILES, MAX_TOTAL_SIZE, type Storage, tooLarge } from './storage';

async function unpack(zip: ZipFile, path: string, signal?: AbortSignal): Promise<Map<string, Buffer>> {
  if (zip.entryCount > MAX_FILES) throw tooLarge(`${quoted(path)} has over ${counted(MAX_FILES, 'entry', 'entries')}`);
  const files = new Map<string, Buffer>();
  let total = 0;
  for await (const entry of zip.eachEntry()) {
    throwIfAborted(signal);
    const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    if (!/^\/*DOM\/.*\.properties$/.test(name)) continue;
    // yauzl stops an entry that unpacks to more than it declares.
    total += entry.uncompressedSize;
    if (entry.uncompressedSize > MAX_FILE_SIZE)
      throw tooLarge(`${quoted(name)} unpacks to over ${MAX_FILE_SIZE >> 20} MiB`);
    if (total > MAX_TOTAL_SIZE) throw tooLarge(`${quoted(path)} unpacks to over ${MAX_TOTAL_SIZE >> 20} MiB`);
    files.set(name.replace(/^\/+/, ''), await buffer(await zip.openReadStreamPromise(entry)));
  }
  return files;
}

/** The folder `DOM` of an exported connection. Nothing is written to disk. */
export async function zipStorage(path: string, signal?: AbortSignal): Promise<Storage> {
  let zip: ZipFile | undefined;
  try {
    // yauzl's own decoding refuses names that start with a slash, as all of RSE's do.
    zip = await openPromise(path, { decodeStrings: false, autoClose: false });
    const files = await unpack(zip, path, signal);
    if (files.has('DOM/node.properties')) return async (name) => files.get(name);
    throw new YonderError(
      'invalid',
      `${quoted(path)} is no connection exported by RSE: it has no DOM/node.properties.`,
    );
  } catch (cause) {
    if (cause instanceof YonderError) throw cause;
    const detail = printable(messageOf(cause)).replace(/\..*/, '');
    throw new YonderError('invalid', `${quoted(path)} can't be read as a zip file (${detail}).`, { cause });
  } finally {
    zip?.close();
  }
}
