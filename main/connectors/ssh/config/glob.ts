import { readdirSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { matchesPattern } from './patterns';

function matcherFor(part: string): (name: string) => boolean {
  if (!/\[.+\]/.test(part)) return (name) => matchesPattern(name, part);
  const source = part.replace(/\[(!?)([^\]]+)\]|\*+|[^\w]/g, (found, not?: string, set?: string) => {
    if (set) return `[${not ? '^' : ''}${set.replace(/[\\^]/g, '\\$&')}]`;
    return found.startsWith('*') ? '.*' : found === '?' ? '.' : `\\${found}`;
  });
  try {
    const expression = new RegExp(`^${source}$`, 's');
    return (name) => expression.test(name);
  } catch {
    return () => false;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The sorted paths that an absolute pattern may stand for. `onListed` hears of each folder that was searched. */
export function expandGlob(pattern: string, onListed: (folder: string) => void): string[] {
  const { root } = parse(pattern);
  let paths = [root];
  for (const part of pattern.slice(root.length).split(sep === '/' ? '/' : /[\\/]/)) {
    const matches = /[*?[]/.test(part) ? matcherFor(part) : undefined;
    paths = paths.flatMap((folder) => {
      if (!matches) return [join(folder, part)];
      onListed(folder);
      return namesIn(folder)
        .filter((name) => matches(name) && (part.startsWith('.') || !name.startsWith('.')))
        .map((name) => join(folder, name));
    });
  }
  return paths.sort();
}
