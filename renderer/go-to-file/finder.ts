import type { TextPosition } from '../../app/editor/model';
import { baseName, parentPath } from '../../app/files/paths';
import { foldCase } from '../../app/patterns/generic-name';
import { Narrowing } from '../../app/patterns/narrowing';
import { SearchPattern, type Span } from '../../app/patterns/search-pattern';
import type { FilePlace } from '../../app/search/model';
import { compareText } from '../../app/text/natural-order';

export const MOST_SHOWN = 100;

const OUT_OF_THE_WAY = /\/(\.[^/]+|node_modules)\//;

export interface Wanted {
  name: string;
  /** What the folder's path must hold, in folded case. */
  folder: string;
  at?: TextPosition;
}

export interface Found extends FilePlace {
  /** Of its name. */
  spans: Span[];
  isRecent: boolean;
}

interface Entry extends FilePlace {
  name: string;
  folded: string;
  /** Among names that fit alike, the lighter one comes first. */
  weight: number;
}

/** `folder/name:line:column`, of which only the name is needed. */
export function parseWanted(typed: string): Wanted {
  const [, path = '', line, column] = /^(.*?)(?::(\d{0,15})(?::(\d{0,15}))?)?$/s.exec(typed.trimStart()) ?? [];
  const slash = path.lastIndexOf('/');
  return {
    name: path.slice(slash + 1),
    folder: foldCase(path.slice(0, Math.max(slash, 0)).replace(/^[.~](\/|$)/, '')),
    at: line ? { line: Number(line) || 1, column: Number(column) || undefined } : undefined,
  };
}

/** The names under a scope, as they come in, and the best of them for what is typed. */
export class Finder {
  private readonly entries: Entry[] = [];
  private readonly narrowing = new Narrowing(this.entries);

  get size(): number {
    return this.entries.length;
  }

  add(connection: string, paths: readonly string[]): void {
    for (const path of paths) {
      const name = baseName(path);
      const weight = (OUT_OF_THE_WAY.test(path) ? 5000 : 0) + name.length * 8 + path.length;
      this.entries.push({ connection, path, name, folded: foldCase(name), weight });
    }
  }

  /** The whole name comes first, then the name less its extension, the pattern, and last the text anywhere in a name. */
  find({ name, folder }: Wanted, recent: readonly FilePlace[]): { best: Found[]; count: number } {
    const pattern = new SearchPattern().setPattern(name);
    const text = foldCase(name);
    const stem = `${text}.`;
    const recentPaths = new Set(recent.map(({ path }) => path));
    const isRecent = ({ connection, path }: Entry): boolean =>
      recentPaths.has(path) && recent.some((other) => other.path === path && other.connection === connection);
    const tierOf = (entry: Entry): number => {
      if (entry.folded === text) return 0;
      if (text && entry.folded.startsWith(stem)) return 1;
      return pattern.matches(entry.name) ? 2 : 3;
    };
    const named = this.narrowing.filter(pattern, (entry) => entry.folded.includes(text) || pattern.matches(entry.name));
    const fitting = folder ? named.filter(({ path }) => foldCase(parentPath(path)).includes(folder)) : named;

    let best: { entry: Entry; score: number }[] = [];
    let worst = Number.POSITIVE_INFINITY;
    const trim = (): void => {
      best = best.sort((a, b) => a.score - b.score || compareText(a.entry.path, b.entry.path)).slice(0, MOST_SHOWN);
      worst = best.at(-1)?.score ?? worst;
    };
    for (const entry of fitting) {
      const score = tierOf(entry) * 1e6 + (isRecent(entry) ? 0 : entry.weight);
      if (score <= worst && best.push({ entry, score }) > 4 * MOST_SHOWN) trim();
    }
    trim();
    return {
      count: fitting.length,
      best: best.map(({ entry }) => {
        const start = entry.folded.indexOf(text);
        const spans = pattern.spansIn(entry.name) ?? [[start, start + text.length]];
        return { connection: entry.connection, path: entry.path, spans, isRecent: isRecent(entry) };
      }),
    };
  }
}
