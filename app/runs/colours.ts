// biome-ignore lint/suspicious/noControlCharactersInRegex: these codes start with an escape
const COLOUR_CODE = /\x1b\[[\d;:]*[mK]/g;

/** Without the codes that colour text. Other codes stay, for `printable` to spell out. */
export function stripColours(text: string): string {
  return text.replace(COLOUR_CODE, '');
}

/** A colour is one of the eight hues of terminals, which the theme keeps readable. */
export interface Style {
  colour?: number;
  background?: number;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
}

export interface Span {
  text: string;
  style: Style;
}

export const PLAIN: Style = {};

// A control sequence, a string such as a title or a hyperlink, a short escape, or one that has not fully arrived.
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const ESCAPE = /\x1b(?:\[([0-?]*)[ -/]*([@-~]|$)|[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~]|$)/g;

const SWITCHES: Record<number, Style> = {
  1: { bold: true },
  2: { dim: true },
  3: { italic: true },
  4: { underline: true },
  22: { bold: false, dim: false },
  23: { italic: false },
  24: { underline: false },
  39: { colour: undefined },
  49: { background: undefined },
};

function hueOf(rgb: number[]): number {
  const brightest = Math.max(...rgb);
  return rgb.reduce((hue, level, bit) => (level > brightest * 0.6 ? hue | (1 << bit) : hue), 0);
}

/** Takes its arguments off `codes`. */
function extendedColour(codes: number[]): number {
  if (codes.shift() === 2) return hueOf(codes.splice(0, 3));
  const index = codes.shift() ?? 0;
  if (index < 16 || index > 231) return index < 16 ? index % 8 : 0;
  return hueOf([36, 6, 1].map((weight) => Math.floor((index - 16) / weight) % 6));
}

function applyCodes(before: Style, parameters: string): Style {
  const codes = parameters.replaceAll('::', ':').split(/[;:]/).map(Number);
  let style = before;
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    const key = [3, 9].includes(Math.floor(code / 10)) ? 'colour' : 'background';
    if (code === 0) style = PLAIN;
    else if (code === 38 || code === 48) style = { ...style, [key]: extendedColour(codes) };
    else if (/^(3|4|9|10)[0-7]$/.test(String(code))) style = { ...style, [key]: code % 10 };
    else style = { ...style, ...SWITCHES[code] };
  }
  return style;
}

/** The text of a line by style, without any escape code, and the style that it leaves for the next. */
export function readColours(line: string, before: Style): { spans: Span[]; after: Style } {
  const spans: Span[] = [];
  let [style, at] = [before, 0];
  for (const { 0: whole, 1: parameters = '', 2: final, index = 0 } of line.matchAll(ESCAPE)) {
    if (index > at) spans.push({ text: line.slice(at, index), style });
    if (final === 'm') style = applyCodes(style, parameters);
    at = index + whole.length;
  }
  if (at < line.length) spans.push({ text: line.slice(at), style });
  return { spans, after: style };
}
