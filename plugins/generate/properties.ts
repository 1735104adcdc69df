import { parseLines } from 'dot-properties';
import { decodeLegacy, withoutLoneCr } from './encodings';
import type { Folder } from './folder';
import { LIMITS } from './limits';

/** Undefined if there is no such file. */
export async function readProperties(folder: Folder, path: string): Promise<Map<string, string> | undefined> {
  if (!(await folder.has(path))) return undefined;
  const text = await decodeLegacy(await folder.read(path, LIMITS.templateBytes));
  // The library does not continue a line that ends in CR alone.
  const lines = parseLines(withoutLoneCr(text));
  return new Map(lines.flatMap((line) => (Array.isArray(line) ? [[line[0] ?? '', line[1] ?? ''] as const] : [])));
}
