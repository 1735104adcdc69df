import coerce from 'semver/functions/coerce';
import compare from 'semver/functions/compare';
import satisfies from 'semver/functions/satisfies';
import valid from 'semver/functions/valid';
import validRange from 'semver/ranges/valid';
import { YonderError } from '../../app/errors';
import type { Manifest } from '../../app/manifest/model';
import { compareNames } from '../../app/text/natural-order';
import { printable, quoted } from '../../app/text/printable';

/** The minor number rises when the plug-in API gains something, and the major one if it loses something. */
export const API_VERSION = '1.0.0';
export const VERSION = /^\d[\w.+-]{0,63}$/;

const semantic = (version: string): string => valid(version) ?? coerce(version)?.version ?? '0.0.0';

/** As semantic versions, and then in natural order, which also places Eclipse's `1.0.0.v2024`. */
export function compareVersions(a: string, b: string): number {
  return compare(semantic(a), semantic(b)) || compareNames(a, b);
}

/** A plug-in that names no range is taken to need the API that it is packed with. */
export function apiRangeOf({ name, apiVersion = `^${API_VERSION}` }: Manifest): string {
  if (validRange(apiVersion) !== null) return apiVersion;
  throw new YonderError('invalid', `The apiVersion of ${quoted(name)} is no range like ^1.0.0: ${quoted(apiVersion)}.`);
}

export const fitsApi = (range: string): boolean => satisfies(API_VERSION, range);

export function assertFitsApi(name: string, range: string): void {
  if (fitsApi(range)) return;
  const need = `needs the plug-in API ${printable(range)}, but this Yonder has ${API_VERSION}`;
  throw new YonderError('unsupported', `The plug-in ${quoted(name)} ${need}.`);
}
