import type { SaveObjection } from '../api/types/saving';
import type { Place } from '../transfers/model';

/** A longer file opens in the viewer. */
export const LARGEST_EDITED = 16 * 1024 * 1024;

export interface TextFormat {
  /** As iconv-lite names it, in lower case. */
  encoding: string;
  bom: boolean;
}

/** `text` has the file's own line endings. A byte that is not valid text stands as the lone surrogate U+DC00 + byte. */
export interface TextFile extends TextFormat {
  text: string;
}

/** Counted from 1, columns and lengths in characters. */
export interface TextPosition {
  line: number;
  column?: number;
  length?: number;
}

export interface EditedFile {
  place: Place;
  /** It is read and written through sudo. */
  asRoot: boolean;
}

export interface Content extends TextFile {
  /** Names the bytes that were on the host. */
  revision: string;
  /** Not everyone on the host may read it, so its text must not reach a plain file here. */
  secret: boolean;
}

/** Text that is not saved. `revision` is what it started from. */
export type Draft = EditedFile & Content;

export type Opened =
  | { outcome: 'text'; content: Content; access: 'write' | 'read' | 'archive'; sudo: boolean }
  | { outcome: 'denied'; message: string; sudo: boolean }
  | { outcome: 'binary' | 'too-large' };

/** With any outcome but `saved`, the file is as it was. */
export type Saved =
  | { outcome: 'saved'; revision: string }
  | { outcome: 'changed'; revision: string }
  | { outcome: 'deleted' }
  | { outcome: 'in-place'; message: string }
  | { outcome: 'denied'; message: string; sudo: boolean }
  | { outcome: 'unencodable'; message: string; at: TextPosition };

export function describeObjection({ message, line }: SaveObjection): string {
  return line === undefined ? message : `Line ${line}: ${message}`;
}
