import { decodeLegacy, decodeXml } from '../encodings';
import type { Place } from '../errors';
import type { Folder } from '../folder';
import { LIMITS } from '../limits';
import type { ModelNode } from './node';
import { parseXml } from './xml';

/** What a loader reads: a path in a folder, or `text` that counts as lying there. */
export interface ModelSource {
  folder: Folder;
  path: string;
  text?: string;
  warn(message: string, place?: Place): void;
}

export type Loader = (source: ModelSource) => Promise<ModelNode>;

export function fileOf({ folder, path, text }: ModelSource): Place | undefined {
  return text === undefined ? folder.placeOf(path) : undefined;
}

export async function textOf(
  { folder, path, text }: ModelSource,
  decode: (bytes: Uint8Array, name: string) => Promise<string> = decodeLegacy,
): Promise<string> {
  return text ?? decode(await folder.read(path, LIMITS.modelBytes), folder.placeOf(path).path);
}

export async function loadXml(source: ModelSource): Promise<ModelNode> {
  return parseXml(await textOf(source, decodeXml), fileOf(source));
}
