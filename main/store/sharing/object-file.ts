import { createHash } from 'node:crypto';
import { YonderError } from '../../../app/errors';
import { stableJson } from '../../../app/profiles/json';
import type { StoredObject } from '../../../app/profiles/model';
import { FILTER_POOL, isBuiltinType, POOL_REFERENCE, sizeProblem } from '../../../app/profiles/objects';
import { FORMAT_VERSION, isStoredObject, parseVersioned } from '../../../app/profiles/versioned-file';
import { decodeText } from '../../../app/text/decode';

export const LARGEST_FILE = 1024 * 1024;

export function digest(text: string, length: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}

function slug(text: string): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return (plain.match(/[a-z0-9]+/g) ?? []).join('-').slice(0, 48);
}

/** How the name of an object's file ends. The id itself never gets into a path. */
export function fileEnding(id: string): string {
  return `.${digest(id, 10)}.json`;
}

/** As in `filter-big-logs.3fa85f6457.json`. */
export function fileNameOf(id: string, { type, data }: StoredObject): string {
  const kind = type === FILTER_POOL ? 'pool' : type === POOL_REFERENCE ? 'reference' : undefined;
  const start = kind ?? (slug(isBuiltinType(type) ? type.replace('yonder.', '') : type) || 'object');
  const name = typeof data.name === 'string' ? slug(data.name) : '';
  return (name ? `${start}-${name}` : start) + fileEnding(id);
}

export function printFile(content: object): Uint8Array {
  return Buffer.from(`${stableJson({ ...content, version: FORMAT_VERSION }, 2)}\n`);
}

export function parseFile(bytes: Uint8Array, fileName: string): Record<string, unknown> {
  return parseVersioned(decodeText(bytes, fileName), fileName);
}

export function parseObjectFile(bytes: Uint8Array, fileName: string): { id: string; object: StoredObject } {
  const { version: _, id, ...object } = parseFile(bytes, fileName);
  if (typeof id !== 'string' || !isStoredObject(object)) {
    throw new YonderError('invalid', `${fileName} needs an "id", a "type" and "data".`);
  }
  const excess = sizeProblem(object);
  if (excess) throw new YonderError('too-large', `${fileName} is left out: ${excess}.`);
  return { id, object };
}
