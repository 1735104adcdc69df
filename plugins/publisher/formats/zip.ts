import { buffer } from 'node:stream/consumers';
import { type Entry, fromBufferPromise, getFileNameLowLevel } from 'yauzl';
import { ZipFile } from 'yazl';
import { refusal } from '../../shared/refusal';
import { invalid } from './text';

export interface ZipEntry {
  name: string;
  content: Uint8Array;
  mode?: number;
}

export interface OpenZip {
  /** Of its files. */
  names: string[];
  read(name: string, limit: number): Promise<Uint8Array>;
}

export function tooLarge(file: string, limit: number): Error {
  return refusal('too-large', `${file} is larger than ${limit >> 20} MiB.`);
}

export async function openZip(bytes: Uint8Array, file: string): Promise<OpenZip> {
  const damaged = (error: Error): never => {
    throw invalid(file, `it can't be read as a zip file (${error.message.replace(/\..*/, '')})`);
  };
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const zip = await fromBufferPromise(whole, { decodeStrings: false, autoClose: false }).catch(damaged);
  const entries = new Map<string, Entry>();
  try {
    for await (const entry of zip.eachEntry()) {
      const name = getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      if (!name.endsWith('/')) entries.set(name, entry);
    }
  } catch (error) {
    damaged(error as Error);
  }
  return {
    names: [...entries.keys()],
    async read(name, limit) {
      const entry = entries.get(name);
      if (!entry) throw invalid(file, `it holds no ${name}`);
      // yauzl stops an entry that unpacks to more than it declares.
      if (entry.uncompressedSize > limit) throw tooLarge(`${file}/${name}`, limit);
      return zip.openReadStreamPromise(entry).then(buffer).catch(damaged);
    },
  };
}

/** The same entries always give the same bytes, so that a second run sees that nothing has changed. */
export function packZip(entries: ZipEntry[]): Promise<Uint8Array> {
  const zip = new ZipFile();
  const fixed = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
  for (const { name, content, mode = 0 } of entries) {
    if (name.endsWith('/')) zip.addEmptyDirectory(name, fixed);
    else zip.addBuffer(Buffer.from(content), name, { ...fixed, mode: mode & 0o100 ? 0o100755 : 0o100644 });
  }
  zip.end();
  return buffer(zip.outputStream);
}
