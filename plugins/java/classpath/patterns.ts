import { partsOf } from '../project/paths';

/** Ant's patterns, from a source folder. One that ends in `/` also stands for all below. */
export interface Patterns {
  including?: string[];
  excluding?: string[];
}

/** `star` stands for any run of items. Only the last star is ever tried again, which is enough. */
function fits(
  pattern: string[],
  items: string[],
  star: string,
  isSame: (wanted: string, item: string) => boolean,
): boolean {
  let [next, lastStar, resumeAt] = [0, -1, 0];
  for (let at = 0; at < items.length; ) {
    const wanted = pattern[next];
    if (wanted === star) [lastStar, resumeAt, next] = [next, at, next + 1];
    else if (wanted !== undefined && isSame(wanted, items[at] ?? '')) [next, at] = [next + 1, at + 1];
    else if (lastStar < 0) return false;
    else [next, at] = [lastStar + 1, ++resumeAt];
  }
  return pattern.slice(next).every((wanted) => wanted === star);
}

const nameFits = (pattern: string, name: string): boolean =>
  fits([...pattern], [...name], '*', (wanted, character) => wanted === '?' || wanted === character);

const stepsOf = (pattern: string): string[] => partsOf(pattern.endsWith('/') ? `${pattern}**` : pattern);

function reachesInto(steps: string[], folder: string[]): boolean {
  const fixed = steps.includes('**') ? steps.indexOf('**') : steps.length;
  const leadsThere = folder.slice(0, fixed).every((name, index) => nameFits(steps[index] ?? '', name));
  return leadsThere && (fixed < steps.length || steps.length > folder.length);
}

/** Whether the files of `folder` are left out of the source folder. */
export function isExcluded({ including = [], excluding = [] }: Patterns, folder: string[]): boolean {
  if (including.length > 0 && !including.some((pattern) => reachesInto(stepsOf(pattern), folder))) return true;
  return excluding.some((pattern) => fits(stepsOf(pattern), [...folder, '*'], '**', nameFits));
}
