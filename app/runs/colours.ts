// biome-ignore lint/suspicious/noControlCharactersInRegex: these codes start with an escape
const COLOUR_CODE = /\x1b\[[\d;:]*[mK]/g;

/** Without the codes that colour text. Other codes stay, for `printable` to spell out. */
export function stripColours(text: string): string {
  return text.replace(COLOUR_CODE, '');
}
