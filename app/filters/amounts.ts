import { YonderError } from '../errors';
import { quoted } from '../text/printable';

/** A size or an age in the unit that the user chose. */
export interface Amount {
  count: number;
  unit: Unit;
}

const DAY = 86_400_000;

/** `factor` gives bytes or milliseconds. */
const UNITS = {
  B: { measure: 'size', factor: 1, spelled: /^(b|bytes?)?$/i },
  KB: { measure: 'size', factor: 2 ** 10, spelled: /^k(i?b)?$/i },
  MB: { measure: 'size', factor: 2 ** 20, spelled: /^m(i?b)?$/i },
  GB: { measure: 'size', factor: 2 ** 30, spelled: /^g(i?b)?$/i },
  TB: { measure: 'size', factor: 2 ** 40, spelled: /^t(i?b)?$/i },
  min: { measure: 'age', factor: 60_000, spelled: /^min(ute)?s?$/i, word: 'minute' },
  h: { measure: 'age', factor: 3_600_000, spelled: /^h(ours?)?$/i, word: 'hour' },
  d: { measure: 'age', factor: DAY, spelled: /^d(ays?)?$/i, word: 'day' },
  w: { measure: 'age', factor: 7 * DAY, spelled: /^w(eeks?)?$/i, word: 'week' },
  mo: { measure: 'age', factor: 30 * DAY, spelled: /^mo(nths?)?$/i, word: 'month' },
  y: { measure: 'age', factor: 365 * DAY, spelled: /^y(ears?)?$/i, word: 'year' },
} as const;

type Unit = keyof typeof UNITS;

const ADVICE = {
  size: 'is not a size. Write a number and B, KB, MB, GB or TB, such as 100 MB.',
  age: 'is not an age. Write a number and minutes, hours, days, weeks, months or years, such as 7 days.',
};

export function parseAmount(text: string, measure: 'size' | 'age'): Amount {
  const [, count, spelling = ''] = /^(\d{1,15}|\d{0,9}\.\d{1,4})\s*([a-z]*)$/i.exec(text.trim()) ?? [];
  const unit = (Object.keys(UNITS) as Unit[]).find(
    (key) => UNITS[key].measure === measure && UNITS[key].spelled.test(spelling),
  );
  if (count === undefined || !unit) throw new YonderError('invalid', `${quoted(text.trim())} ${ADVICE[measure]}`);
  return { count: Number(count), unit };
}

/** In bytes or milliseconds. */
export function magnitude({ count, unit }: Amount): number {
  return count * UNITS[unit].factor;
}

/** `100 MB`, `7 days`. */
export function spellAmount({ count, unit }: Amount): string {
  const known = UNITS[unit];
  return `${count} ${'word' in known ? known.word + (count === 1 ? '' : 's') : unit}`;
}
