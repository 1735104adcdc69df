// An application descriptor has one `Name: value` on each line. Names tell upper from lower case.
import { YonderError } from '../errors';
import { quoted } from '../text/printable';

/** By name. Undefined removes the property. */
export type JadChanges = ReadonlyMap<string, string | undefined>;

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g) ?? [];

function propertyOf(line: string): [name: string, value: string] | undefined {
  const colon = line.indexOf(':');
  return colon > 0 ? [line.slice(0, colon).trim(), line.slice(colon + 1).trim()] : undefined;
}

export function parseJad(text: string): Map<string, string> {
  return new Map(
    linesOf(text)
      .map(propertyOf)
      .filter((property) => property !== undefined),
  );
}

export function checkJadProperty(name: string, value: string): void {
  if (!/^[^\s\p{Cc}:]+$/u.test(name))
    throw new YonderError('invalid', `${quoted(name)} is no name for a property of a descriptor.`);
  if (/[\r\n\0]/.test(value)) throw new YonderError('invalid', `The value of ${quoted(name)} must be one line.`);
}

/** A property keeps its place, and a new one follows the last line that has text. */
export function changeJad(text: string, changes: JadChanges): string {
  const ending = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  const spelled = (name: string): string => {
    const value = changes.get(name);
    return value === undefined ? '' : `${name}: ${value}${ending}`;
  };
  const missing = new Set(changes.keys());
  const lines = linesOf(text).map((line) => {
    const [name] = propertyOf(line) ?? [];
    if (name === undefined || !changes.has(name)) return line;
    return missing.delete(name) ? spelled(name) : '';
  });
  const added = [...missing].map(spelled).join('');
  if (added === '') return lines.join('');
  let end = lines.length;
  while (lines[end - 1]?.trim() === '') end--;
  const head = lines.slice(0, end).join('');
  return head + (/(^|[\r\n])$/.test(head) ? '' : ending) + added + lines.slice(end).join('');
}
