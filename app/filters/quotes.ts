/** The source of a regular expression for text in double quotes, in which a quote is written twice. */
export const QUOTED = '"(?:[^"]|"")*"';

const WHOLLY_QUOTED = new RegExp(`^${QUOTED}$`);

export function inQuotes(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Text that is not in quotes stays as it is. */
export function unquoted(text: string): string {
  return WHOLLY_QUOTED.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;
}
