import { printable } from './printable';

/** Where a spreadsheet would start a formula. In some languages it also splits cells at a semicolon. */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

function cell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  return value === '' ? '' : `"${printable(value).replace(FORMULA_START, "$1'").replaceAll('"', '""')}"`;
}

/** RFC 4180, with the mark by which Excel knows UTF-8. No text can become a formula, or span lines. */
export function toCsv(rows: readonly (readonly (string | number)[])[]): string {
  return `\ufeff${rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
