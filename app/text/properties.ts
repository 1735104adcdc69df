import { decodeText } from './decode';

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(u[0-9a-fA-F]{4}|.?)/gs, (_, escaped: string) =>
    escaped.length === 5 ? String.fromCharCode(Number.parseInt(escaped.slice(1), 16)) : (ESCAPES[escaped] ?? escaped),
  );
}

function endsInEscape(line: string): boolean {
  let start = line.length;
  while (line[start - 1] === '\\') start--;
  return (line.length - start) % 2 === 1;
}

function* logicalLines(text: string): Generator<string> {
  let joined = '';
  for (const indented of text.split(/\r\n|\r|\n/)) {
    const line = indented.replace(/^[ \t\f]+/, '');
    if (joined === '' && /^([#!]|$)/.test(line)) continue;
    if (endsInEscape(line)) {
      joined += line.slice(0, -1);
    } else {
      yield joined + line;
      joined = '';
    }
  }
  if (joined !== '') yield joined;
}

/** The pairs of a Java properties file. Of two with one key, the later counts. */
export function parseProperties(text: string): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const line of logicalLines(text.replace(/^\ufeff/, ''))) {
    let end = 0;
    while (end < line.length && !'=: \t\f'.includes(line.charAt(end))) end += line[end] === '\\' ? 2 : 1;
    pairs.set(unescaped(line.slice(0, end)), unescaped(line.slice(end).replace(/^[ \t\f]*[=:]?[ \t\f]*/, '')));
  }
  return pairs;
}

/** As `parseProperties`, from a file in UTF-8, UTF-16 or, with a warning as it can't be told from others, Latin-1. */
export function decodeProperties(
  bytes: Uint8Array,
  fileName: string,
  warn?: (message: string) => void,
): Map<string, string> {
  try {
    return parseProperties(decodeText(bytes, fileName));
  } catch {
    const pairs = parseProperties(decodeText(bytes, fileName, 'latin1'));
    if ([...pairs].some((pair) => /\P{ASCII}/u.test(pair.join('')))) {
      warn?.(`${fileName} is not UTF-8, so it is read as Latin-1. If its letters come out wrong, save it as UTF-8.`);
    }
    return pairs;
  }
}
