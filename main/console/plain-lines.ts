import { stripVTControlCharacters } from 'node:util';
import { LONGEST_LINE } from '../../app/console/model';

/** Leaves room for escape codes. */
const LONGEST_RAW = 4 * LONGEST_LINE;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a title or a hyperlink, which Node leaves in
const SYSTEM_COMMAND = /\x1b\][^\x07\x1b]*(\x07|\x1b\\|$)/g;

/** A line as it is seen: without escape codes, or what a carriage return wrote over. */
function plain(raw: string): string {
  const text = raw.includes('\x1b') ? stripVTControlCharacters(raw.replace(SYSTEM_COMMAND, '')) : raw;
  let end = text.length;
  while (text[end - 1] === '\r') end--;
  return text.slice(text.lastIndexOf('\r', end - 1) + 1, end).slice(0, LONGEST_LINE);
}

/** Cuts one stream of output into plain lines. */
export class PlainLines {
  private rest = '';

  /** The line that has no ending yet. */
  get unfinished(): string {
    return plain(this.rest);
  }

  /** The lines that `text` completes. */
  take(text: string): string[] {
    const lines = (this.rest + text).split('\n');
    this.rest = (lines.pop() ?? '').slice(0, LONGEST_RAW);
    return lines.map((line) => plain(line.slice(0, LONGEST_RAW)));
  }
}
