import { SearchQuery } from '@codemirror/search';
import { EditorState } from '@codemirror/state';

export const MOST_MATCHES = 1_000_000;

export interface FindRequest {
  query: ConstructorParameters<typeof SearchQuery>[0];
  text: string;
}

/** In the order of the text. `groups` is filled only for a replacement that names some. */
export interface Matches {
  starts: number[];
  ends: number[];
  groups: string[][];
}

/** Gives nothing if there are too many. */
export function findAll({ query, text }: FindRequest): Matches | undefined {
  const cursor = new SearchQuery(query).getCursor(EditorState.create({ doc: text }));
  const matches: Matches = { starts: [], ends: [], groups: [] };
  for (let next = cursor.next(); !next.done; next = cursor.next()) {
    const { from, to, match = [] } = next.value as { from: number; to: number; match?: string[] };
    if (matches.starts.push(from) > MOST_MATCHES) return undefined;
    matches.ends.push(to);
    // A group that took no part stands for nothing.
    if (query.replace?.includes('$')) matches.groups.push(Array.from(match, (group) => group ?? ''));
  }
  return matches;
}
