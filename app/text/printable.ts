// Controls, marks that reorder text, and lone surrogates.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;
const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function spellOut(character: string): string {
  const code = character.charCodeAt(0);
  const byte = code >= 0xdc80 && code <= 0xdcff ? code - 0xdc00 : code < 0x80 ? code : undefined;
  const hex = (byte ?? code).toString(16).toUpperCase();
  return NAMED[character] ?? (byte === undefined ? `\\u${hex.padStart(4, '0')}` : `\\x${hex.padStart(2, '0')}`);
}

/** A host's name on one line, with whatever could steer a terminal or disguise the name spelled out. */
export function printable(text: string): string {
  return /^[ -~]*$/.test(text) ? text : text.replace(UNPRINTABLE, spellOut);
}

/** As `printable`, but lines and tabs stay. */
export function printableLines(text: string): string {
  return text
    .replace(/\r\n/g, '\n')
    .replace(UNPRINTABLE, (found) => ('\n\t'.includes(found) ? found : spellOut(found)));
}

export function quoted(name: string): string {
  return `"${printable(name)}"`;
}

/** `2,000`, for a whole number. `toLocaleString` would cost each start the loading of a locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 file`, `2,000 files`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}
