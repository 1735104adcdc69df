/** A release of Java, by its number: 1.4 is 4, and 1.8 is 8. */
export type Level = number;

export const NEWEST: Level = 25;

/** Reads `1.4`, `8`, `17` or `17.0.2`. */
export function parseLevel(text: string | undefined): Level | undefined {
  const number = /^(?:1[._])?([1-9]\d?)(?:[._]\d+)*$/.exec(text?.trim() ?? '')?.[1];
  return number === undefined ? undefined : Number(number);
}

export function describeLevel(level: Level): string {
  return `Java ${level < 5 ? `1.${level}` : level}`;
}
