import { YonderError } from '../errors';
import { quoted } from '../text/printable';

export interface ModeChange {
  setBits: number;
  clearBits: number;
}

const WHO: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const WHAT: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

const bitsOf = (letters: string, table: Record<string, number>): number =>
  [...letters].reduce((bits, letter) => bits | (table[letter] ?? 0), 0);

/** `644`, or `u+x,go-w`, as chmod takes them with no umask. */
export function parseModeChange(typed: string): ModeChange {
  const text = typed.replace(/\s+/g, '');
  if (/^[0-7]{3,4}$/.test(text)) {
    const setBits = Number.parseInt(text, 8);
    return { setBits, clearBits: 0o7777 & ~setBits };
  }
  let [setBits, clearBits] = [0, 0];
  for (const clause of text.split(',')) {
    const [, who, steps] = /^([ugoa]*)((?:[-+=][rwxst]*)+)$/.exec(clause) ?? [];
    if (steps === undefined)
      throw new YonderError('invalid', `${quoted(typed)} is no mode. Write it as 644, or as u+x,go-w.`);
    const reach = bitsOf(who || 'a', WHO);
    for (const [, sign, what = ''] of steps.matchAll(/([-+=])([rwxst]*)/g)) {
      const bits = reach & bitsOf(what, WHAT);
      const [set, clear] = sign === '+' ? [bits, 0] : sign === '-' ? [0, bits] : [bits, reach & ~bits];
      [setBits, clearBits] = [(setBits & ~clear) | set, (clearBits & ~set) | clear];
    }
  }
  return { setBits, clearBits };
}
