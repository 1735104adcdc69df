import type { FileProblem } from '../../app/api';
import { codeOf } from '../shared/refusal';

export type Place = Pick<FileProblem, 'connection' | 'path' | 'line' | 'column'>;

/** Where something stands in a template, and how the log shows it. */
export interface Origin extends Place {
  /** The template's path in its transformation. */
  template: string;
  markup: string;
}

/** What fails one tag. The run goes on. */
export class TagError extends Error {
  override readonly name = 'JET2TagException';
  readonly code = 'invalid';

  /** Without `place`, it is that of the tag. */
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** After these, no other tag could do better. */
export function endsTheRun(error: unknown): boolean {
  return ['cancelled', 'too-large', 'disconnected'].includes(String(codeOf(error)));
}

/** Turns offsets in a text into lines and columns, which count from 1. */
export function positionsIn(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
