// tar-stream can't skip what is between the headers, and reads neither sparse files nor names that are not UTF-8.
import { asBuffer } from '../connectors/files/buffers';
import { Refusal } from '../connectors/files/refusal';
import { utf8Names } from '../connectors/names';
import { checkCount, damaged, type Member, MOST_ENTRIES } from './member';
import { piecesOf, readExactly, type Source } from './source';

const BLOCK = 512;
const LONGEST_HEADER = 1024 * 1024;
/** Long names and pax records come before the header that they describe. */
const MOST_PREFIXES = 16;
const ZEROS = Buffer.alloc(256 * 1024);
const KINDS: Record<string, Member['kind']> = {
  1: 'hard-link',
  2: 'link',
  3: 'special',
  4: 'special',
  5: 'folder',
  6: 'special',
  D: 'folder',
  M: 'special',
};
const PAX_KEYS = /^(path|linkpath|size|mtime|GNU\.sparse\.(name|major|map|size|realsize))$/;

const padded = (size: number): number => Math.ceil(size / BLOCK) * BLOCK;

function textAt(bytes: Buffer, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  return utf8Names.decode(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
}

/** Octal, or base 256 if the first bit is set. */
function numberAt(header: Buffer, start: number, length: number): number {
  const first = header[start] ?? 0;
  if (first < 0x80) return Number.parseInt(textAt(header, start, length).trim() || '0', 8);
  return Number(BigInt.asIntN(length * 8 - 1, BigInt(`0x${header.toString('hex', start, start + length)}`)));
}

export function isTarHeader(header: Buffer): boolean {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return header.length === BLOCK && sum === numberAt(header, 148, 8);
}

function readPax(bytes: Buffer, into: Map<string, string>): void {
  for (let at = 0; at < bytes.length && bytes[at] !== 0; ) {
    const space = bytes.indexOf(' ', at);
    const end = at + Number(bytes.toString('latin1', at, space));
    const equals = bytes.indexOf('=', space);
    if (!(space > at && equals > space && end > equals && end <= bytes.length)) throw damaged('a pax record is wrong');
    const key = bytes.toString('latin1', space + 1, equals);
    if (PAX_KEYS.test(key)) into.set(key, utf8Names.decode(bytes.subarray(equals + 1, end - 1)));
    at = end;
  }
}

/** The place and the length of each part that is no hole, and where the parts are stored. */
interface SparseMap {
  numbers: number[];
  start: number;
}

async function gnuSparseMap(source: Source, header: Buffer, after: number): Promise<SparseMap> {
  const map: SparseMap = { numbers: [], start: after };
  for (let fields = header.subarray(386, 483); ; map.start += BLOCK) {
    for (let at = 0; at < fields.length - 1 && fields[at] !== 0; at += 12) map.numbers.push(numberAt(fields, at, 12));
    if (!fields.at(-1)) return map;
    if (map.numbers.length > MOST_ENTRIES) throw damaged('a sparse file has too many parts');
    fields = (await readExactly(source, map.start, BLOCK)).subarray(0, 505);
  }
}

async function paxSparseMap(source: Source, pax: Map<string, string>, start: number, size: number): Promise<SparseMap> {
  const listed = pax.get('GNU.sparse.map');
  if (listed !== undefined) return { numbers: listed.split(',').map(Number), start };
  if (pax.get('GNU.sparse.major') !== '1') throw new Refusal('unsupported', 'it is a sparse file of an old format');
  const text = (await readExactly(source, start, Math.min(size, LONGEST_HEADER))).toString('latin1');
  const lines = text.split('\n', 1 + 2 * Math.min(Number.parseInt(text, 10), MOST_ENTRIES));
  return { numbers: lines.slice(1).map(Number), start: start + padded(lines.join('\n').length + 1) };
}

async function* sparseContent(source: Source, { numbers, start }: SparseMap, size: number): AsyncGenerator<Uint8Array> {
  let [at, stored] = [0, start];
  for (let index = 0; index <= numbers.length; index += 2) {
    const [place = size, length = 0] = numbers.slice(index, index + 2);
    const isSound = Number.isInteger(place) && Number.isInteger(length) && place >= at && length >= 0;
    if (!isSound || place + length > size) throw damaged('the map of a sparse file is wrong');
    for (; at < place; at += ZEROS.length) yield ZEROS.subarray(0, place - at);
    yield* piecesOf(source, stored, length);
    at = place + length;
    stored += length;
  }
}

function nameIn(header: Buffer): string {
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textAt(header, 345, 155) : '';
  return `${prefix}${prefix && '/'}${textAt(header, 0, 100)}`;
}

function checkedSize(size: number): number {
  if (!Number.isSafeInteger(size) || size < 0) throw damaged('an entry has no valid size');
  return size;
}

/** The member, and where the next header is. */
async function memberAt(
  source: Source,
  header: Buffer,
  after: number,
  pax: Map<string, string>,
): Promise<[Member, number]> {
  const type = header.toString('latin1', 156, 157);
  const name = pax.get('GNU.sparse.name') ?? pax.get('path') ?? nameIn(header);
  const kind = KINDS[type] ?? (name.endsWith('/') ? 'folder' : 'file');
  const stored = /[1-6]/.test(type) ? 0 : checkedSize(Number(pax.get('size') ?? numberAt(header, 124, 12)));
  const map = type === 'S' ? await gnuSparseMap(source, header, after) : undefined;
  const sparseSize = map ? numberAt(header, 483, 12) : (pax.get('GNU.sparse.realsize') ?? pax.get('GNU.sparse.size'));
  const size = kind === 'file' ? checkedSize(Number(sparseSize ?? stored)) : 0;
  const offset = map?.start ?? after;
  const member: Member = {
    name,
    kind,
    size,
    modified: Math.floor(Number(pax.get('mtime') ?? numberAt(header, 136, 12))) * 1000 || 0,
    mode: numberAt(header, 100, 8) & 0o777,
    offset,
    isPlain: sparseSize === undefined,
    link: kind === 'link' || kind === 'hard-link' ? (pax.get('linkpath') ?? textAt(header, 157, 100)) : undefined,
    content: contentAt(offset, size, stored, sparseSize === undefined ? undefined : (map ?? pax)),
  };
  return [member, offset + padded(stored)];
}

function contentAt(
  offset: number,
  size: number,
  stored: number,
  sparse?: SparseMap | Map<string, string>,
): Member['content'] {
  if (!sparse) return (source) => piecesOf(source, offset, size);
  return async function* (source) {
    const map = sparse instanceof Map ? await paxSparseMap(source, sparse, offset, stored) : sparse;
    yield* sparseContent(source, map, size);
  };
}

/** Reads only forward, and only the headers. */
export async function* tarMembers(source: Source): AsyncGenerator<Member> {
  let pax = new Map<string, string>();
  for (let at = 0, count = 0, prefixes = 0; ; ) {
    const header = asBuffer(await source.read(at, BLOCK));
    // Some programs leave out the closing blocks, so a cut shows only by the byte before.
    if (header.length === 0 && at > 0 && prefixes === 0) await readExactly(source, at - 1, 1);
    if (at + header.length > 0 && prefixes === 0 && header.every((byte) => byte === 0)) return;
    if (!isTarHeader(header))
      throw at === 0 ? new Refusal('invalid', 'it is damaged, or no tar archive') : damaged('a header is wrong or cut');
    at += BLOCK;
    const type = header.toString('latin1', 156, 157);
    if (/[xXgLKV]/.test(type)) {
      const size = checkedSize(numberAt(header, 124, 12));
      if (size > LONGEST_HEADER || ++prefixes > MOST_PREFIXES) throw damaged('a header is too long');
      const bytes = await readExactly(source, at, size);
      if (/[LK]/.test(type)) pax.set(type === 'L' ? 'path' : 'linkpath', textAt(bytes, 0, size));
      else if (/x/i.test(type)) readPax(bytes, pax);
      else {
        prefixes--;
        checkCount(++count);
      }
      at += padded(size);
      continue;
    }
    checkCount(++count);
    const [member, next] = await memberAt(source, header, at, pax);
    yield member;
    [at, pax, prefixes] = [next, new Map(), 0];
  }
}
