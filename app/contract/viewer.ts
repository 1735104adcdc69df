import * as z from 'zod';

const LARGEST_VIEW_READ = 1024 * 1024;

const view = z.string();
const offset = z.number().int().nonnegative();
const encoding = z.string().max(40);

export const VIEWER_CALLS = {
  /** Sends one part, and keeps the file open until it is cancelled. */
  openView: z.object({ connection: z.string(), path: z.string(), asRoot: z.boolean() }),
  readView: z.object({ view, offset, length: offset.max(LARGEST_VIEW_READ) }),
  /** Sends each change until it is cancelled. */
  followView: z.object({ view }),
  /** The first match that starts at `from` or later, or the last one that starts before it. */
  findInView: z.object({
    view,
    from: offset,
    backwards: z.boolean(),
    text: z.string().min(1).max(1000),
    /** Without it, `text` is hexadecimal digits. */
    encoding: encoding.optional(),
    matchCase: z.boolean(),
  }),
  /** Where a line starts, or the last line if the file has fewer. */
  findLineInView: z.object({ view, line: offset.min(1), encoding }),
};

export interface ByteRange {
  start: number;
  end: number;
}

export interface LineStart {
  line: number;
  offset: number;
}

export interface OpenedView {
  view: string;
  size: number;
  /** The start of the file, in base64. */
  head: string;
  /** Missing for binary data. */
  encoding?: string;
}

export type FileChange =
  | { kind: 'grown' | 'truncated' | 'replaced'; size: number }
  /** Following goes on by itself once the file, or the link, is back. */
  | { kind: 'waiting'; reason: string };

export interface ViewerResults {
  openView: undefined;
  /** In base64. Short only at the end of the file. */
  readView: string;
  followView: undefined;
  findInView: ByteRange | undefined;
  findLineInView: LineStart;
}

export interface ViewerParts {
  openView: OpenedView;
  followView: FileChange;
  /** The offset that was reached. */
  findInView: number;
  findLineInView: number;
}
