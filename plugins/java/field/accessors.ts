export interface Affixes {
  /** Of each list, the longest that fits is taken off the field's name. */
  removePrefixes?: string[];
  removeSuffixes?: string[];
  argumentPrefix?: string;
  argumentSuffix?: string;
}

export function listIn(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

function longest(affixes: string[], name: string, fits: (affix: string) => boolean): number {
  return Math.max(
    0,
    ...affixes.filter((affix) => affix.length < name.length && fits(affix)).map(({ length }) => length),
  );
}

export function accessorNames(field: string, affixes: Affixes): { getter: string; setter: string; parameter: string } {
  const { removePrefixes = [], removeSuffixes = [], argumentPrefix = '', argumentSuffix = '' } = affixes;
  const rest = field.slice(longest(removePrefixes, field, (prefix) => field.startsWith(prefix)));
  const base = rest.slice(0, rest.length - longest(removeSuffixes, rest, (suffix) => rest.endsWith(suffix)));
  const capitalized = base.replace(/^./u, (first) => first.toUpperCase());
  return {
    getter: `get${capitalized}`,
    setter: `set${capitalized}`,
    parameter: argumentPrefix + base + argumentSuffix,
  };
}
