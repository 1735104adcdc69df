import type { FileEntry, Resource } from '../../../app/api';
import type { FileFilter } from '../../../app/filters/file-filter';
import { compileFileFilter } from '../../../app/filters/match';
import { parseFileFilter } from '../../../app/filters/parse';
import { printFileFilter } from '../../../app/filters/print';
import { toResource } from './resources';

/** What a filter asks of the entries of one folder, and of those in the folders below. */
export interface Rule {
  /** The filter's string, without its folder. */
  text: string;
  shows(entry: FileEntry): boolean;
  /** Its pattern starts with a dot, so the files that it finds show even while hidden ones don't. */
  asksForHidden: boolean;
}

export function toRule(filter: FileFilter, caseSensitive: boolean): Rule {
  const { shows } = compileFileFilter(filter, caseSensitive, Date.now());
  return { text: printFileFilter({ ...filter, folder: '' }), shows, asksForHidden: filter.pattern.startsWith('.') };
}

/** Undefined if the rules let everything through. No filter string holds a NUL. */
export function toScope(rules: Rule[]): string | undefined {
  const texts = new Set(rules.map(({ text }) => text));
  return texts.has('*') ? undefined : [...texts].join('\0');
}

export function rulesOf(scope: string | undefined, caseSensitive: boolean): Rule[] {
  return (scope ?? '*').split('\0').map((text) => toRule(parseFileFilter(text), caseSensitive));
}

/** The entries that one of `rules` shows. A folder inherits each of `passedOn` that shows it. */
export function select(entries: FileEntry[], rules: Rule[], passedOn: Rule[]): Resource[] {
  return entries
    .filter((entry) => rules.some(({ shows }) => shows(entry)))
    .map((entry) => {
      const scope = entry.type === 'folder' && toScope(passedOn.filter(({ shows }) => shows(entry)));
      if (scope) return { ...toResource(entry), scope };
      const isAskedFor = entry.type === 'file' && rules.some((rule) => rule.asksForHidden && rule.shows(entry));
      return isAskedFor ? { ...toResource(entry), hidden: undefined } : toResource(entry);
    });
}
