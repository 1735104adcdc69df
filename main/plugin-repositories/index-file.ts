// The index of a repository. Keys that this release does not know survive an append.
import { createHash } from 'node:crypto';
import { type JSONVisitor, visit } from 'jsonc-parser';
import * as z from 'zod';
import { YonderError } from '../../app/errors';
import { decodeText } from '../../app/text/decode';
import { compareText } from '../../app/text/natural-order';
import { printable, quoted } from '../../app/text/printable';
import { compareVersions, VERSION } from './versions';

export const INDEX_NAME = 'yonder-plugins.json';
export const LARGEST_INDEX = 8 * 1024 * 1024;
export const PLUGIN_ID = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,127}$/u;
const FORMAT = 1;

const releaseSchema = z.looseObject({
  id: z.string().regex(PLUGIN_ID, 'it is no id of at most 128 characters'),
  version: z.string().regex(VERSION, 'it is no version like 1.0.0'),
  name: z.string(),
  description: z.string().optional(),
  vendor: z.string().optional(),
  categories: z.array(z.string()),
  apiVersion: z.string().max(256),
  file: z.string(),
  size: z.number().int().nonnegative(),
  sha256: z.string().regex(/^[0-9a-f]{64}$/, 'it is no SHA-256 in lower-case hexadecimal'),
});
const indexSchema = z.looseObject({ version: z.literal(FORMAT), plugins: z.array(releaseSchema) });

/** One version of one plug-in. */
export type Release = z.infer<typeof releaseSchema>;
export type Index = z.infer<typeof indexSchema>;

export const EMPTY_INDEX: Index = { version: FORMAT, plugins: [] };

export const sha256Of = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

function whyNotJson(text: string): string {
  if (text.trim() === '') return 'it is empty';
  let line: number | undefined;
  const onError: JSONVisitor['onError'] = (_code, _offset, _length, startLine) => {
    line ??= startLine + 1;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // Nested too deep to say where.
  }
  return line === undefined ? 'it is not JSON' : `it is not JSON at line ${line}`;
}

/** Reads a JSON file of format 1. `name` is what errors call it. */
export function parseStored<T>(schema: z.ZodType<T>, bytes: Uint8Array, name: string): T {
  const text = decodeText(bytes, printable(name));
  let stored: { version?: unknown } | null;
  try {
    stored = JSON.parse(text);
  } catch {
    throw new YonderError('invalid', `${quoted(name)} is damaged: ${whyNotJson(text)}.`);
  }
  if (typeof stored?.version === 'number' && stored.version > FORMAT)
    throw new YonderError('unsupported', `${quoted(name)} has format ${stored.version}, which needs a newer Yonder.`);
  const { data, error } = schema.safeParse(stored);
  if (!error) return data;
  const [{ path = [], message = '' } = {}] = error.issues;
  throw new YonderError('invalid', `${quoted(name)} is not valid at ${path.join('.') || 'the top'}: ${message}.`);
}

export const parseIndex = (bytes: Uint8Array, name: string): Index => parseStored(indexSchema, bytes, name);

/** Refuses an index that `parseIndex` would not take back. */
export function printIndex(index: Index): Buffer {
  const plugins = [...index.plugins].sort((a, b) => compareText(a.id, b.id) || compareVersions(a.version, b.version));
  const bytes = Buffer.from(`${JSON.stringify({ ...index, plugins }, undefined, 2)}\n`);
  if (bytes.length > LARGEST_INDEX) throw new YonderError('too-large', `${INDEX_NAME} would be larger than 8 MiB.`);
  parseIndex(bytes, INDEX_NAME);
  return bytes;
}
