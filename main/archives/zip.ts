import { isUtf8 } from 'node:buffer';
import { createInflateRaw } from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, getFileNameLowLevel, RandomAccessReader } from 'yauzl';
import { messageOf } from '../../app/errors';
import { Refusal } from '../connectors/files/refusal';
import { checkCount, damaged, type Member } from './member';
import { inflated, piecesOf, readExactly, readingAhead, type Source } from './source';

const UTF8_FLAG = 0x800;
const [STORED, DEFLATED] = [0, 8];
const UNIX_SYSTEMS = [3, 19];
const LOCAL_HEADER = 30;
const DIRECTORY_AHEAD = 4 * 1024 * 1024;
/** The end record with the longest comment, and the zip64 records before it. */
const TAIL = 66 * 1024;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** Node has its own only from version 20. */
function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++)
    crc = (CRC_TABLE[(crc ^ (bytes[at] as number)) & 255] as number) ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Reads the tail once, and what lies before it in large steps: only the directory is ever asked for. */
class DirectoryReader extends RandomAccessReader {
  /** Why the file could not be read, as opposed to what yauzl finds wrong in it. */
  failure?: unknown;
  private readonly head: Source;

  constructor(
    source: Source,
    private readonly tail: Buffer,
    private readonly tailStart: number,
  ) {
    super();
    const read = async (start: number, length: number): Promise<Uint8Array> => {
      const before = await source.read(start, Math.min(length, tailStart - start));
      return Buffer.concat([before, tail.subarray(0, length - before.length)]);
    };
    this.head = readingAhead({ ...source, read }, DIRECTORY_AHEAD);
  }

  override read(into: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    const from = at - this.tailStart;
    const reading = from < 0 ? this.head.read(at, length) : Promise.resolve(this.tail.subarray(from, from + length));
    reading.then(
      (bytes) => {
        into.set(bytes, offset);
        done(bytes.length < length ? new Error('it ends too early') : null);
      },
      (error: Error) => {
        this.failure = error;
        done(error);
      },
    );
  }
}

function toMember(entry: Entry): Member {
  const { fileNameRaw, compressionMethod: method, compressedSize, uncompressedSize: size, crc32: checksum } = entry;
  const offset = entry.relativeOffsetOfLocalHeader;
  const isEncrypted = entry.isEncrypted();
  // Many programs write UTF-8 without saying so.
  const name = getFileNameLowLevel(isUtf8(fileNameRaw) ? UTF8_FLAG : 0, fileNameRaw, entry.extraFields, false);
  const mode = UNIX_SYSTEMS.includes(entry.versionMadeBy >> 8) ? entry.externalFileAttributes >>> 16 : 0;
  const type = mode & 0o170000;
  const kind = name.endsWith('/') || type === 0o040000 ? 'folder' : type === 0o120000 ? 'link' : 'file';
  return {
    name,
    kind,
    size: kind === 'folder' ? 0 : size,
    modified: entry.getLastModDate().getTime(),
    mode: mode & 0o777 || (kind === 'folder' ? 0o755 : 0o644),
    offset,
    async *content(source) {
      if (isEncrypted) throw new Refusal('unsupported', 'it is encrypted, and Yonder opens no encrypted entries');
      if (method !== STORED && method !== DEFLATED)
        throw new Refusal('unsupported', `it is compressed by method ${method}, and only deflate can be read`);
      const header = await readExactly(source, offset, LOCAL_HEADER);
      if (header.readUInt32LE(0) !== 0x04034b50) throw damaged('an entry is not where the directory says');
      const start = offset + LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28);
      const stored = piecesOf(source, start, compressedSize);
      const isStored = method === STORED || compressedSize === 0;
      const chunkSize = Math.max(1024, Math.min(size + 1, 256 * 1024));
      let [produced, crc] = [0, 0];
      let last: Uint8Array | undefined;
      for await (const chunk of isStored ? stored : inflated(stored, createInflateRaw({ chunkSize }))) {
        produced += chunk.length;
        if (produced > size) throw damaged('an entry expands past its stated size');
        crc = crc32(chunk, crc);
        if (produced < size) yield chunk;
        else last = chunk;
      }
      if (produced < size || crc !== checksum) throw damaged('an entry does not match its checksum');
      if (last) yield last;
    },
  };
}

/** In the order of the directory. */
export async function zipMembers(source: Source, size: number): Promise<Member[]> {
  const tailStart = Math.max(0, size - TAIL);
  const reader = new DirectoryReader(source, await readExactly(source, tailStart, size - tailStart), tailStart);
  try {
    const options = { decodeStrings: false, validateEntrySizes: false, autoClose: false };
    const zip = await fromRandomAccessReaderPromise(reader, size, options);
    checkCount(zip.entryCount);
    const members: Member[] = [];
    for await (const entry of zip.eachEntry()) members.push(toMember(entry));
    return members;
  } catch (error) {
    if (reader.failure || error instanceof Refusal) throw reader.failure ?? error;
    const detail = messageOf(error).replace(/\..*/s, '');
    if (/strong encryption/.test(detail)) throw new Refusal('unsupported', 'the archive is encrypted');
    throw new Refusal('invalid', `it is damaged, or no zip archive (${detail})`);
  }
}
