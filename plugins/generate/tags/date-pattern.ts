import { TagError } from '../errors';

const DAY = 24 * 60 * 60 * 1000;

function zoneOffset(date: Date, separator: string, hasMinutes: boolean): string {
  const minutes = -date.getTimezoneOffset();
  const two = (number: number): string => String(Math.floor(number)).padStart(2, '0');
  const [hours, rest] = [two(Math.abs(minutes) / 60), two(Math.abs(minutes) % 60)];
  return `${minutes < 0 ? '-' : '+'}${hours}${hasMinutes ? separator + rest : ''}`;
}

function field(letter: string, width: number, date: Date, locale?: string): string | number | undefined {
  const style = width >= 4 ? 'long' : 'short';
  const named = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): string | undefined =>
    new Intl.DateTimeFormat(locale, options).formatToParts(date).find((part) => part.type === type)?.value;
  const [year, hours, day] = [date.getFullYear(), date.getHours(), date.getDate()];
  const dayOfYear = (Date.UTC(year, date.getMonth(), day) - Date.UTC(year, 0, 0)) / DAY;
  const thursday = new Date(Date.UTC(year, date.getMonth(), day + 4 - (date.getDay() || 7)));
  const month = (): string | number | undefined =>
    width >= 3 ? named('month', { month: style }) : date.getMonth() + 1;
  const fields: Record<string, () => string | number | undefined> = {
    G: () => named('era', { era: 'short' }),
    y: () => (width === 2 ? year % 100 : year),
    Y: () => thursday.getUTCFullYear() % (width === 2 ? 100 : Infinity),
    M: month,
    L: month,
    w: () => Math.ceil((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0, 0)) / DAY / 7),
    W: () => Math.ceil((day + ((date.getDay() + 35 - day) % 7)) / 7),
    D: () => dayOfYear,
    d: () => day,
    F: () => Math.ceil(day / 7),
    E: () => named('weekday', { weekday: style }),
    u: () => date.getDay() || 7,
    a: () => (hours < 12 ? 'AM' : 'PM'),
    H: () => hours,
    k: () => hours || 24,
    K: () => hours % 12,
    h: () => hours % 12 || 12,
    m: () => date.getMinutes(),
    s: () => date.getSeconds(),
    S: () => date.getMilliseconds(),
    z: () => named('timeZoneName', { timeZoneName: style }),
    Z: () => zoneOffset(date, '', true),
    X: () => (date.getTimezoneOffset() === 0 ? 'Z' : zoneOffset(date, width > 2 ? ':' : '', width > 1)),
  };
  return fields[letter]?.();
}

/** `pattern` is that of Java's SimpleDateFormat. Weeks are ISO's. */
export function formatDate(pattern: string, date: Date, locale?: string): string {
  return pattern.replace(/''|'((?:[^']|'')*)'|([A-Za-z])\2*/g, (all, quoted?: string, letter?: string) => {
    if (letter === undefined) return quoted?.replaceAll("''", "'") ?? "'";
    const value = field(letter, all.length, date, locale);
    if (value === undefined)
      throw new TagError(`"${letter}" is no letter of a date pattern. Put text in single quotes.`);
    return typeof value === 'number' ? String(value).padStart(all.length, '0') : value;
  });
}
