import { quote } from '../../shared/refusal';
import { compareText } from './text';

export const ANY = '0.0.0';
const LARGEST_NUMBER = 2 ** 31 - 1;

type Parts = [major: number, minor: number, micro: number, qualifier: string];

function partsOf(text: string): Parts | undefined {
  const [, major, minor = 0, micro = 0, qualifier = ''] =
    /^(\d+)(?:\.(\d+)(?:\.(\d+)(?:\.([\w-]+))?)?)?$/.exec(text) ?? [];
  const numbers = [Number(major), Number(minor), Number(micro)] as const;
  return numbers.every((number) => number <= LARGEST_NUMBER) ? [...numbers, qualifier] : undefined;
}

/** With all three numbers. None at all is 0.0.0. */
export function parseVersion(text = ''): string {
  const parts = partsOf(text.trim() || ANY);
  if (!parts) throw new SyntaxError(`${quote(text)} is no version, such as 1.2.3 or 1.2.3.beta`);
  return parts.join('.').replace(/\.$/, '');
}

/** Versions that are not OSGi's, which a repository may hold, come first. */
export function compareVersions(a: string, b: string): number {
  const [x, y] = [partsOf(a), partsOf(b)];
  if (!x || !y) return Number(!!x) - Number(!!y) || compareText(a, b);
  return x[0] - y[0] || x[1] - y[1] || x[2] - y[2] || compareText(x[3], y[3]);
}

const INTERVAL = /^([[(])([^,]+),([^,]+)([\])])$/;

export function parseRange(text = ''): string {
  if (!/[[(,]/.test(text)) return parseVersion(text);
  const [, open, from, to, close] = INTERVAL.exec(text.trim()) ?? [];
  if (!open) throw new SyntaxError(`${quote(text)} is no version range, such as [1.0.0,2.0.0)`);
  const [low, high] = [parseVersion(from), parseVersion(to)];
  const order = compareVersions(low, high);
  // Eclipse refuses a whole repository for one such range.
  if (order > 0 || (order === 0 && `${open}${close}` !== '[]'))
    throw new SyntaxError(`no version is in the range ${quote(text)}`);
  return `${open}${low},${high}${close}`;
}

export function inRange(version: string, range: string): boolean {
  const [, open = '[', low = range, high, close] = INTERVAL.exec(range) ?? [];
  const above = compareVersions(version, low);
  const below = high === undefined ? 1 : compareVersions(high, version);
  return range === ANY || ((open === '[' ? above >= 0 : above > 0) && (close === ']' ? below >= 0 : below > 0));
}

export function exactly(version: string): string {
  return `[${version},${version}]`;
}

/** The range of an `<import>` of feature.xml. */
export function matchRange(version: string, match: string | undefined): string {
  if (version === ANY || match === undefined) return ANY;
  const [major = 0, minor = 0] = partsOf(version) ?? [];
  switch (match.toLowerCase()) {
    case 'none':
      return ANY;
    case 'perfect':
      return exactly(version);
    case 'equivalent':
      return `[${version},${major}.${minor + 1}.0)`;
    case 'compatible':
      return `[${version},${major + 1}.0.0)`;
    case 'greaterorequal':
      return version;
    default:
      throw new SyntaxError(`the match ${quote(match)} is not perfect, equivalent, compatible or greaterOrEqual`);
  }
}

/** What a site or a product means by a version: `1.0.0.qualifier` is any build of 1.0.0, and 0.0.0 is any at all. */
export function selects(wanted: string, version: string): boolean {
  if (!wanted.endsWith('qualifier')) return wanted === ANY || wanted === version;
  return `${version}.`.startsWith(wanted.slice(0, -'qualifier'.length));
}
