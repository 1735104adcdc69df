import { stableJson } from '../../../app/profiles/json';
import type { StoredObject } from '../../../app/profiles/model';
import { FILTER, isBuiltinType } from '../../../app/profiles/objects';
import { digest } from './object-file';

const CONTENT_LENGTH = 16;
const versions = new WeakMap<StoredObject, string>();

/** The keys that change when something else is moved, and so are not worth a conflict. */
function placementKeys({ type }: StoredObject): string[] {
  if (!isBuiltinType(type)) return [];
  return type === FILTER ? ['order', 'pool'] : ['order'];
}

/** A digest of its content, then one of its placement. A profile's `base` holds these. */
export function versionOf(object: StoredObject): string {
  let version = versions.get(object);
  if (version === undefined) {
    const placement = placementKeys(object).map((key) => object.data[key]);
    const content = { ...withPlacementOf(object, { ...object, data: {} }), id: undefined, version: undefined };
    version = digest(stableJson(content), CONTENT_LENGTH) + digest(stableJson(placement), 8);
    versions.set(object, version);
  }
  return version;
}

export function sameContent(a: string | undefined, b: string | undefined): boolean {
  return a?.slice(0, CONTENT_LENGTH) === b?.slice(0, CONTENT_LENGTH);
}

export function samePlacement(a: string | undefined, b: string | undefined): boolean {
  return a?.slice(CONTENT_LENGTH) === b?.slice(CONTENT_LENGTH);
}

export function withPlacementOf(object: StoredObject, placed: StoredObject): StoredObject {
  const data = { ...object.data };
  for (const key of placementKeys(object)) {
    const value = placed.data[key];
    if (value === undefined) delete data[key];
    else data[key] = value;
  }
  return { ...object, data };
}
