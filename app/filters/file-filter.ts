import type { Amount } from './amounts';

/** A filter string of the Files subsystem, taken apart. docs/filter-strings.md has the grammar. */
export interface FileFilter {
  /** As typed, without a closing separator. It has no wildcards. Empty stands for the roots. */
  folder: string;
  /** A generic name. It is `*` where there are `types`. */
  pattern: string;
  /** Extensions without their dot. `null` stands for a name that has none. */
  types: string[];
  /** `nothing` is how RSE reads `/nf /ns`. */
  show: 'all' | 'files' | 'folders' | 'nothing';
  /** Searches subfolders at any depth. */
  deep: boolean;
  largerThan?: Amount;
  smallerThan?: Amount;
  newerThan?: Amount;
  olderThan?: Amount;
  /** Generic names. One with a `/` is matched against the path. */
  exclusions: string[];
  /** Text after `/ns` or `/nf` that means nothing, and that RSE passes over. */
  ignored?: string;
}

export const EVERYTHING: FileFilter = { folder: '', pattern: '*', types: [], show: 'all', deep: false, exclusions: [] };

/** Each limit, with the flag that sets it. */
export const LIMITS = [
  { key: 'largerThan', flag: '/size>', measure: 'size' },
  { key: 'smallerThan', flag: '/size<', measure: 'size' },
  { key: 'newerThan', flag: '/age<', measure: 'age' },
  { key: 'olderThan', flag: '/age>', measure: 'age' },
] as const;

/** Whether `\` separates its names. That goes by the text alone, as one filter serves hosts of every kind. */
export function isWindowsStyle(path: string): boolean {
  return /^(\/?[A-Za-z]:([\\/]|$)|[\\.~]\\)/.test(path);
}

/** A typed path with `/` between its names, and a drive or share spelled as file providers spell it. */
export function withSlashes(path: string): string {
  if (!isWindowsStyle(path)) return path;
  return path
    .replace(/^\\\\/, '/UNC/')
    .replace(/^\/?([a-z]):/i, (_, drive: string) => `/${drive.toUpperCase()}:`)
    .replaceAll('\\', '/');
}
