import { counted } from '../../app/text/printable';
import { formatBytes } from '../../app/tree/properties';
import { Refusal } from '../connectors/files/refusal';
import type { Source } from './source';

export const MOST_ENTRIES = 500_000;
const ALWAYS_ALLOWED = 1024 ** 3;
const LARGEST_RATIO = 200;
const LONGEST_NAME = 4096;
const DEEPEST = 256;

/** One record of an archive. */
export interface Member {
  /** As it is stored. Only `pathOf` makes it safe. */
  name: string;
  kind: 'file' | 'folder' | 'link' | 'hard-link' | 'special';
  size: number;
  modified: number;
  mode: number;
  /** Where its record or its bytes start. */
  offset: number;
  /** Its bytes lie at `offset` as they are, with no checksum. */
  isPlain?: boolean;
  /** Without it, a link's target is its content. */
  link?: string;
  /** Exactly `size` bytes, or a refusal. The last ones come only once all are checked. */
  content(source: Source): AsyncIterable<Uint8Array>;
}

/** A member's path below the archive: empty for the top, and undefined if it could lead elsewhere. */
export function pathOf(name: string): string | undefined {
  if (name.length > LONGEST_NAME || name.includes('\0')) return undefined;
  const names = name
    .replace(/^[A-Za-z]:\//, '')
    .split('/')
    .filter((part) => part !== '' && part !== '.');
  // A backslash is a separator on some targets.
  return names.length > DEEPEST || name.split(/[/\\]/).includes('..') ? undefined : names.join('/');
}

export function damaged(how: string): Refusal {
  return new Refusal('invalid', `the archive is damaged (${how})`);
}

export class PastLimit extends Refusal {
  constructor(reason: string) {
    super('too-large', reason);
  }
}

export function checkCount(entries: number): void {
  if (entries > MOST_ENTRIES)
    throw new PastLimit(`the archive has more than the limit of ${counted(MOST_ENTRIES, 'entry', 'entries')}`);
}

export function checkExpansion(bytes: number, archiveSize: number): void {
  const limit = Math.max(ALWAYS_ALLOWED, archiveSize * LARGEST_RATIO);
  if (bytes > limit) throw new PastLimit(`the archive expands past the limit of ${formatBytes(limit)}`);
}

export async function bytesOf(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
}

export async function linkOf(member: Member, source: Source): Promise<string> {
  if (member.size > LONGEST_NAME) throw damaged('a link is too long');
  return member.link ?? (await bytesOf(member.content(source))).toString();
}
