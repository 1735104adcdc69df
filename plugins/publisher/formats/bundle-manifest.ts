import { quote } from '../../shared/refusal';
import { decode, isUtf16 } from './text';

/** Gives a header by its name in any case, trimmed, or undefined for an empty one. */
export type Headers = (name: string) => string | undefined;

export interface Clause {
  names: string[];
  /** `key=value`. A typed key is kept whole, as in `version:Version`. */
  attributes: Map<string, string>;
  /** `key:=value`, by the key in lower case. */
  directives: Map<string, string>;
}

/** The main section of a MANIFEST.MF. */
export function parseManifest(bytes: Uint8Array): Headers {
  // Lines are wrapped by bytes, so a character may be split between two.
  const narrow = Buffer.from(isUtf16(bytes) ? decode(bytes) : bytes).toString('latin1');
  const lines = narrow.replace(/^\xef\xbb\xbf/, '').replace(/\r\n?/g, '\n');
  const text = decode(Buffer.from(lines.replace(/\n[ \t]/g, ''), 'latin1'));
  const headers = new Map<string, string>();
  // A stray blank line does not end the main section: the sections of files begin with Name.
  const [main = ''] = text.split(/\n\nName:/i, 1);
  for (const line of main.split('\n')) {
    if (line.trim() === '') continue;
    const [, name, value = ''] = /^\s*([\w.-]+)\s*:(.*)$/s.exec(line) ?? [];
    if (!name) throw new SyntaxError(`${quote(line.slice(0, 60))} is no header. A continued line starts with a space`);
    headers.set(name.toLowerCase(), value.trim());
  }
  return (name) => headers.get(name.toLowerCase()) || undefined;
}

function splitOutsideQuotes(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let [start, isQuoted] = [0, false];
  for (let at = 0; at < text.length; at++) {
    if (isQuoted && text[at] === '\\') at++;
    else if (text[at] === '"') isQuoted = !isQuoted;
    else if (!isQuoted && text[at] === separator) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  if (isQuoted) throw new SyntaxError('a quotation mark is not closed');
  return [...pieces, text.slice(start)].map((piece) => piece.trim()).filter(Boolean);
}

function unquoted(text: string): string {
  return text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;
}

/** A header such as `a;b;version="[1,2)";resolution:=optional, c`. */
export function parseClauses(header = ''): Clause[] {
  return splitOutsideQuotes(header, ',').map((text) => {
    const clause: Clause = { names: [], attributes: new Map(), directives: new Map() };
    for (const part of splitOutsideQuotes(text, ';')) {
      const equals = part.indexOf('=');
      const [key, value] = [part.slice(0, equals).trim(), unquoted(part.slice(equals + 1).trim())];
      if (equals < 0) clause.names.push(value);
      else if (key.endsWith(':')) clause.directives.set(key.slice(0, -1).trim().toLowerCase(), value);
      else clause.attributes.set(key, value);
    }
    return clause;
  });
}
