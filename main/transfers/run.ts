import type { ClashChoice } from '../../app/transfers/model';
import type { Attributes } from '../connectors/files/file-system';
import type { Changes } from './changes';
import type { Gate } from './gate';
import type { Journal, Note } from './journal';
import type { Questions } from './questions';
import type { Selection } from './selection';
import type { Side } from './side';
import type { Tally } from './tally';
import type { Throttle } from './throttle';

/** One run of a transfer between two connections. It ends at the latest when a link is lost. */
export interface Run {
  from: Side;
  to: Side;
  moving: boolean;
  onClash: ClashChoice | 'ask';
  /** For a sync: the steps to take. */
  selection?: Selection;
  files: Gate;
  folders: Gate;
  journal: Journal;
  tally: Tally;
  changes: Changes;
  questions: Questions;
  throttle: Throttle;
  signal: AbortSignal;
  /** Ends the run with this error, unless it has an earlier one. */
  stop(error: unknown): void;
}

/** A file, link or folder on its way. */
export interface Item {
  source: string;
  attributes: Attributes;
  /** The path that was asked for. */
  target: string;
  /** The path that it gets. */
  path: string;
  /** What is at `path` now. */
  old?: Attributes;
  /** Its part of the tally's `bytesDone`. */
  counted: number;
}

export function noteOf({ to: { connection } }: Run, item: Item, state: Note['state']): Note {
  const { target, path, attributes, old } = item;
  return {
    connection,
    target,
    as: path === target ? undefined : path,
    state,
    size: attributes.size,
    modified: attributes.modified,
    replaces: old && state === 'begun' ? { size: old.size, modified: old.modified } : undefined,
  };
}

export function countBytes({ tally }: Run, item: Item, total: number): void {
  tally.bytesDone += total - item.counted;
  item.counted = total;
}
