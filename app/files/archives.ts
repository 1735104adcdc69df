export type ArchiveFormat = 'zip' | 'tar' | 'tar.gz';

// Without its ending, `...zip` would be `..`.
const ENDING = /(?<=[^/])(?<!(?:^|\/)\.\.?)\.(zip|jar|war|ear|tar|tgz|tar\.gz)$/i;
const ABOVE = /[^/]\.(?:zip|jar|war|ear|tar|tgz|tar\.gz)(?=\/[^/])/gi;

/** What a file's name says of it, if it is an archive that can be opened. */
export function formatOf(name: string): ArchiveFormat | undefined {
  const ending = ENDING.exec(name)?.[1]?.toLowerCase();
  if (ending === undefined || ending === 'tar') return ending;
  return ending.startsWith('t') ? 'tar.gz' : 'zip';
}

export function withoutArchiveEnding(name: string): string {
  return name.replace(ENDING, '');
}

/** The paths above `path` that are named like archives, outermost first. Each may still be a folder. */
export function archiveNamesAbove(path: string): string[] {
  if (path.search(ABOVE) < 0) return [];
  return [...path.matchAll(ABOVE)].map(({ index = 0, 0: found }) => path.slice(0, index + found.length));
}
