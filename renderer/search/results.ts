// What a search or a preview has found so far, and its rows.
import type { Excerpt, FilePlace, HostProgress, Position, SearchProblem } from '../../app/search/model';
import { compareText, naturalKey } from '../../app/text/natural-order';
import { keyOf } from './scope';

export interface Hit extends Position {
  before: Excerpt;
  /** In a preview, the line once this match is replaced. */
  after?: Excerpt;
}

export interface FileHits extends FilePlace {
  hits: Hit[];
  version?: string;
}

/** `files` are those that the row stands for, or is in. */
export type Row = { key: string; parent?: string; level: number; files: FileHits[] } & (
  | { kind: 'host'; connection: string; progress?: HostProgress; isEmpty: boolean }
  | { kind: 'file'; file: FileHits }
  | { kind: 'hit'; file: FileHits; hit: Hit }
  | { kind: 'problems'; count: number }
  | { kind: 'problem'; problem: SearchProblem }
);

export function hitKey(file: FilePlace, { line, column }: Position): string {
  return `${keyOf(file)}\0${line}:${column}`;
}

export function countHits(files: readonly FileHits[]): number {
  return files.reduce((sum, { hits }) => sum + hits.length, 0);
}

export class Results {
  readonly hosts = new Map<string, HostProgress>();
  problems: SearchProblem[] = [];
  private readonly byKey = new Map<string, FileHits>();
  private readonly ordered: { order: string; file: FileHits }[] = [];

  get files(): FileHits[] {
    return [...this.byKey.values()];
  }

  add(file: FileHits): void {
    const known = this.byKey.get(keyOf(file));
    if (known) known.hits = known.hits.concat(file.hits);
    else if (file.hits.length > 0) {
      this.byKey.set(keyOf(file), file);
      this.ordered.push({ order: `${naturalKey(file.path).replaceAll('/', '\0')}\0\0${file.path}`, file });
    }
  }

  /** `connections` gives the order of the hosts. */
  rows(connections: readonly string[], isOpen: (row: Pick<Row, 'kind' | 'key'>) => boolean): Row[] {
    const sorted = this.ordered.sort((a, b) => compareText(a.order, b.order)).map(({ file }) => file);
    const involved = new Set([
      ...this.hosts.keys(),
      ...[...sorted, ...this.problems].map(({ connection }) => connection),
    ]);
    const rows: Row[] = [];
    const opens = (row: Row): boolean => rows.push(row) > 0 && isOpen(row);
    for (const connection of connections.filter((id) => involved.has(id))) {
      const files = sorted.filter((file) => file.connection === connection);
      const problems = this.problems.filter(
        (problem) => problem.connection === connection && problem.path !== undefined,
      );
      const isEmpty = files.length + problems.length === 0;
      if (
        !opens({
          kind: 'host',
          key: connection,
          level: 1,
          files,
          connection,
          progress: this.hosts.get(connection),
          isEmpty,
        })
      )
        continue;
      const group = `${connection}\0problems`;
      if (
        problems.length > 0 &&
        opens({ kind: 'problems', key: group, parent: connection, level: 2, files: [], count: problems.length })
      ) {
        for (const [index, problem] of problems.entries())
          rows.push({ kind: 'problem', key: `${group}${index}`, parent: group, level: 3, files: [], problem });
      }
      for (const file of files) {
        const [key, own] = [keyOf(file), [file]];
        if (!opens({ kind: 'file', key, parent: connection, level: 2, files: own, file })) continue;
        for (const hit of file.hits)
          rows.push({ kind: 'hit', key: hitKey(file, hit), parent: key, level: 3, files: own, file, hit });
      }
    }
    return rows;
  }
}
