import { SearchQuery } from '@codemirror/search';
import type { EditorState, Text } from '@codemirror/state';
import type { Matches } from './find-all';

/** What an expression gave for one text: its matches, or why there are none. */
export interface Outcome {
  doc: Text;
  matches?: Matches;
  problem?: string;
}

interface Match {
  from: number;
  to: number;
  precise: true;
  match: string[];
}

const NONE: Matches = { starts: [], ends: [], groups: [] };

/** The first index at which `values`, which never fall, reach `least`. */
function firstFrom(values: number[], least: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((values[middle] as number) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

function matchAt({ starts, ends, groups }: Matches, index: number): Match | null {
  const [from, to] = [starts.at(index), ends.at(index)];
  return from === undefined || to === undefined ? null : { from, to, precise: true, match: groups.at(index) ?? [] };
}

/** Answers CodeMirror's commands from matches that were found elsewhere, and never runs its expression. */
export class MatchedQuery extends SearchQuery {
  constructor(
    query: SearchQuery,
    readonly outcome?: Outcome,
  ) {
    super(query);
  }

  outcomeFor({ doc }: EditorState): Outcome | undefined {
    return this.outcome?.doc === doc ? this.outcome : undefined;
  }

  override getCursor(state: EditorState): Iterator<Match> {
    const matches = this.outcomeFor(state)?.matches ?? NONE;
    let index = 0;
    return {
      next() {
        const value = matchAt(matches, index++);
        return value ? { value } : { done: true, value };
      },
    };
  }

  /** CodeMirror searches through what this returns. It is not in its published types, so a test holds the two together. */
  create(): object {
    const original = (SearchQuery.prototype as unknown as MatchedQuery).create.call(this);
    const matchesIn = (state: EditorState): Matches => this.outcomeFor(state)?.matches ?? NONE;
    return Object.assign(original, {
      nextMatch(state: EditorState, _from: number, to: number): Match | null {
        const matches = matchesIn(state);
        return matchAt(matches, firstFrom(matches.starts, to)) ?? matchAt(matches, 0);
      },
      prevMatch(state: EditorState, from: number): Match | null {
        const matches = matchesIn(state);
        return matchAt(matches, firstFrom(matches.starts, from) - 1);
      },
      matchAll(state: EditorState, limit: number): (Match | null)[] | null {
        const matches = matchesIn(state);
        return matches.starts.length > limit ? null : matches.starts.map((_, index) => matchAt(matches, index));
      },
      highlight(state: EditorState, from: number, to: number, add: (from: number, to: number) => void): void {
        const { starts, ends } = matchesIn(state);
        for (let index = firstFrom(ends, from); (starts[index] ?? Number.POSITIVE_INFINITY) <= to; index++) {
          const [start = 0, end = 0] = [starts[index], ends[index]];
          if (start < end) add(Math.max(start, from), Math.min(end, to));
        }
      },
    });
  }
}
