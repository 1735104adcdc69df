import { createHmac, randomBytes } from 'node:crypto';
import { appendFile, mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasCode, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import { matchesList } from '../config/patterns';
import { decodePublicKey, keyType } from '../keys/wire';
import { readLocalText } from '../local-files';

const LIMIT_MIB = 64;

export interface KnownKey {
  kind: 'key' | 'revoked' | 'authority';
  key: Buffer;
  file: string;
  line: number;
}

const MARKERS = new Map<string | undefined, KnownKey['kind']>([
  [undefined, 'key'],
  ['@revoked', 'revoked'],
  ['@cert-authority', 'authority'],
]);

function hashName(name: string, salt: Buffer): string {
  return `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;
}

function covers(hosts: string, name: string): boolean {
  if (!hosts.startsWith('|')) return matchesList(name, hosts.toLowerCase().split(','));
  return hosts === hashName(name, Buffer.from(hosts.split('|')[2] ?? '', 'base64'));
}

function readLines(file: string): string[] {
  try {
    return readLocalText(file, LIMIT_MIB)?.split(/\r\n?|\n/) ?? [];
  } catch (error) {
    // As in ssh, such a file vouches for nothing.
    if (hasCode(error, 'denied', 'is-a-folder')) return [];
    throw error;
  }
}

/** The lines for `name`, which is `host` or `[host]:port` in lower case. Damaged lines are passed over, as ssh does. */
export function findKnownKeys(files: string[], name: string): KnownKey[] {
  return files.flatMap((file) =>
    readLines(file).flatMap((text, index) => {
      const words = text.trim().split(/[ \t]+/, 4);
      const kind = MARKERS.get(words[0]?.startsWith('@') ? words.shift() : undefined);
      const [hosts = '', type, base64] = words;
      const key = kind && !hosts.startsWith('#') && covers(hosts, name) && decodePublicKey(type, base64);
      return key ? [{ kind, key, file, line: index + 1 }] : [];
    }),
  );
}

/** The key on a line, whichever hosts it is for. */
export function keyAt(file: string, line: number): Buffer | undefined {
  const words =
    readLines(file)
      [line - 1]?.trim()
      .split(/[ \t]+/) ?? [];
  return words.map((word, index) => decodePublicKey(word, words[index + 1])).find(Boolean);
}

/** The line in the encoding of `existing`, after a line break if that lacks its last one. */
function encodeLine(line: string, existing: Buffer): Buffer {
  const [first, second] = existing;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const utf16 = bigEndian || (first === 0xff && second === 0xfe) || second === 0;
  const encode = (text: string): Buffer => {
    const bytes = Buffer.from(text, utf16 ? 'utf16le' : 'utf8');
    return bigEndian ? bytes.swap16() : bytes;
  };
  const ended = existing.length === 0 || existing.subarray(utf16 ? -2 : -1).equals(encode('\n'));
  return encode(`${ended ? '' : '\n'}${line}\n`);
}

export async function addKnownKey(file: string, name: string, key: Buffer, hashed: boolean): Promise<void> {
  // A name that would read as a pattern, a list or several fields is only safe as a hash.
  const hosts = hashed || !/^[\w.:%[\]-]+$/.test(name) ? hashName(name, randomBytes(20)) : name;
  try {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    const existing = await readFile(file).catch(() => Buffer.alloc(0));
    await appendFile(file, encodeLine(`${hosts} ${keyType(key)} ${key.toString('base64')}`, existing), { mode: 0o600 });
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new YonderError('failed', `The host key could not be saved in ${printable(file)} (${code}).`, { cause });
  }
}
