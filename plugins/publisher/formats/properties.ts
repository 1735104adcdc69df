import { decode } from './text';

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.?)/gs, (_, mark: string) =>
    mark.length === 5 ? String.fromCharCode(Number.parseInt(mark.slice(1), 16)) : (ESCAPES[mark] ?? mark),
  );
}

function isContinued(line: string): boolean {
  let slashes = 0;
  while (line[line.length - 1 - slashes] === '\\') slashes++;
  return slashes % 2 === 1;
}

/** A `.properties` file of Java. */
export function parseProperties(bytes: Uint8Array): Map<string, string> {
  const properties = new Map<string, string>();
  let pending = '';
  for (const raw of `${decode(bytes)}\n`.split(/\r\n|\r|\n/)) {
    const line = raw.replace(/^[ \t\f]+/, '');
    if (pending === '' && /^([#!]|$)/.test(line)) continue;
    if (isContinued(line)) {
      pending += line.slice(0, -1);
      continue;
    }
    const [, key = '', value = ''] = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s.exec(pending + line) ?? [];
    properties.set(unescaped(key), unescaped(value));
    pending = '';
  }
  return properties;
}
