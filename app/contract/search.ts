import * as z from 'zod';
import type { FilePreview, ReplaceSummary, SearchProblem, SearchReport, SearchSummary } from '../search/model';
import type { SearchQuery } from '../search/query';
import { nodeSchema } from './schemas';

const flag = z.boolean().optional();
const place = { connection: z.string(), path: z.string() };

const querySchema: z.ZodType<SearchQuery> = z.object({
  text: z.string(),
  regex: flag,
  caseSensitive: flag,
  wholeWord: flag,
  names: z.array(z.string()).optional(),
});

const scopeSchema = z.array(
  z.union([
    /** A connection stands for its Files, and those for their filters, less the roots. */
    nodeSchema,
    /** The pool's filters, on every connection that uses it. */
    z.object({ kind: z.literal('poolEverywhere'), pool: z.string() }),
    /** A file or folder. The path is as typed. */
    z.object({ kind: z.literal('path'), ...place }),
  ]),
);

export type { SearchQuery };
export type SearchScope = z.infer<typeof scopeSchema>;

/** With `query.regex`, `replacement` may hold `$1`, `$<name>`, `$&`, `$$`, `\n`, `\t` and `\\`. */
const replacing = { query: querySchema, replacement: z.string() };

export const SEARCH_CALLS = {
  /** Rejects with `invalid` for a bad query and `timeout` for one that is too slow. A host that fails is a problem. */
  search: z.object({ query: querySchema, scope: scopeSchema }),
  previewReplace: z.object({ ...replacing, files: z.array(z.object(place)) }),
  /** Replaces the `matches` of each file that still has the `version` of its preview. */
  replace: z.object({
    ...replacing,
    files: z.array(
      z.object({ ...place, version: z.string(), matches: z.array(z.object({ line: z.number(), column: z.number() })) }),
    ),
  }),
};

export interface SearchResults {
  search: SearchSummary;
  replace: ReplaceSummary;
}

export interface SearchParts {
  search: SearchReport;
  /** One for each file. */
  previewReplace: { preview: FilePreview } | { problem: SearchProblem };
  /** One for each file that was saved. */
  replace: { connection: string; path: string; matches: number };
}
