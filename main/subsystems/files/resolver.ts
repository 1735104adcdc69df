import type { FileEntry, FileProvider, Resource } from '../../../app/api';
import { hasCode } from '../../../app/errors';
import { joinPath, needsHome, resolvePath } from '../../../app/files/paths';
import { type FileFilter, withSlashes } from '../../../app/filters/file-filter';
import { compileFileFilter } from '../../../app/filters/match';
import { parseFileFilter } from '../../../app/filters/parse';
import { isGeneric } from '../../../app/patterns/generic-name';
import { quoted } from '../../../app/text/printable';
import { toResource } from './resources';
import { type Rule, rulesOf, select, toRule, toScope } from './scope';
import { search } from './search';

/** Where a filter string leads on one host. */
interface Target {
  filter: FileFilter;
  /** Undefined for the roots. */
  folder?: string;
  /** Set if the string names one file. */
  file?: FileEntry;
}

/** The one name that a filter asks for, if it has no wildcard. A search for folders looks for that name instead. */
function exactName({ folder, pattern, deep, show }: FileFilter): string | undefined {
  if (folder === '' || isGeneric(pattern) || (deep && show === 'folders')) return undefined;
  return pattern.replace(/%?%ast[.;]/g, '*');
}

/** Turns filter strings, typed paths and folders into resources. */
export class Resolver {
  constructor(
    private readonly files: FileProvider,
    private readonly caseSensitive: boolean,
  ) {}

  /** `strings` are all those of the filter. */
  async *resolve(filterString: string, strings: string[], signal: AbortSignal): AsyncGenerator<Resource[] | string> {
    const parsed = parseFileFilter(filterString);
    if (parsed.ignored) yield `${quoted(parsed.ignored)} is not a flag, and is passed over.`;
    const { filter, folder, file } = await this.targetOf(parsed, signal);
    if (filter.deep) {
      const starts = folder ? [folder] : (await this.files.roots({ signal })).map(({ path }) => path);
      yield* search(this.files, starts, compileFileFilter(filter, this.caseSensitive, Date.now()), signal);
      return;
    }
    if (file) {
      yield select([file], [{ ...toRule({ ...filter, pattern: '*' }, this.caseSensitive), asksForHidden: true }], []);
      return;
    }
    const own = toRule(filter, this.caseSensitive);
    const others = strings.map((other) => (other === filterString ? [own] : this.rulesAt(folder, other, signal)));
    const passedOn = [...(strings.includes(filterString) ? [] : [own]), ...(await Promise.all(others)).flat()];
    if (folder) yield* this.list(folder, [own], passedOn, signal);
    else yield await this.roots(toScope(passedOn), signal);
  }

  async *children({ absoluteName, scope }: Resource, signal: AbortSignal): AsyncGenerator<Resource[]> {
    const rules = rulesOf(scope, this.caseSensitive);
    yield* this.list(absoluteName, rules, rules, signal);
  }

  /** Spaces around the path are stray, unless a file has them. */
  async locate(typed: string, signal: AbortSignal): Promise<Resource> {
    try {
      return toResource(await this.files.stat(await this.absolute(typed, signal), { signal }));
    } catch (error) {
      if (typed.trim() === typed || !hasCode(error, 'not-found')) throw error;
      return this.locate(typed.trim(), signal);
    }
  }

  private async *list(path: string, rules: Rule[], passedOn: Rule[], signal: AbortSignal): AsyncGenerator<Resource[]> {
    for await (const entries of this.files.list(path, { signal })) {
      const batch = select(entries, rules, passedOn);
      if (batch.length > 0) yield batch;
    }
  }

  private async roots(scope: string | undefined, signal: AbortSignal): Promise<Resource[]> {
    const roots = await this.files.roots({ signal });
    return roots.map((root) => ({ ...toResource(root), icon: 'drive', scope, expanded: root.path === '/' }));
  }

  async targetOf(filter: FileFilter, signal: AbortSignal): Promise<Target> {
    const folder = await this.absolute(filter.folder || '/', signal);
    const name = exactName(filter);
    if (name !== undefined) {
      const path = resolvePath(joinPath(folder, name), '/');
      const entry = await this.files.stat(path, { signal }).catch((error: unknown) => {
        if (!(filter.deep && hasCode(error, 'not-found'))) throw error;
      });
      if (entry?.type === 'folder') return { filter: { ...filter, pattern: '*' }, folder: path };
      if (entry && !filter.deep) return { filter, file: entry };
    }
    return filter.folder === '' || filter.folder === '/' ? { filter } : { filter, folder };
  }

  /** A subfolder shows once, whichever strings find it, so it must inherit from all that list the same folder. */
  private async rulesAt(folder: string | undefined, filterString: string, signal: AbortSignal): Promise<Rule[]> {
    try {
      const other = await this.targetOf(parseFileFilter(filterString), signal);
      const applies = other.folder === folder && !other.file && !other.filter.deep;
      return applies ? [toRule(other.filter, this.caseSensitive)] : [];
    } catch {
      // That string reports its own failure.
      return [];
    }
  }

  private async absolute(typed: string, signal: AbortSignal): Promise<string> {
    const path = withSlashes(typed);
    return resolvePath(path, needsHome(path) ? await this.files.home({ signal }) : '/');
  }
}
