// Finds text that every match must hold, so that a tool with another dialect can rule lines out.
import { flagsOf, type SearchQuery, sourceOf } from './query';

/** For each place in a run of text, the characters that may stand there. */
export type Needle = string[][];

const LONGEST = 24;
const MOST_NEEDLES = 32;
const DEEPEST = 50;
/** No character past this has another case. */
const LAST_CASED = 0x1e943;
/** With the two others that fold to ASCII letters. */
const ASCII = `${String.fromCharCode(...Array(128).keys())}\u017f\u212a`;

const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c.|k<[^>]*>|\d+|.)|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<[^>]*>|[a-z-]*:))?|(?:[*+?]|\{[\d,]+\})\??|./gsu;
const QUANTIFIER = /^(?:[*?]|(\+)|\{(\d+))/;
const ONLY_ASCII = /^(?:\\[dwt]|\\x[0-7].|\\[^\da-zA-Z]|\[(?!\^)(?:[ -[\]-~]|\\[dwt]|\\x[0-7].|\\[^\da-zA-Z])+\])$/;

let cased: string | undefined;

function casedCharacters(): string {
  cased ??= Array.from({ length: LAST_CASED + 1 }, (_, code) => (code >> 11 === 27 ? '' : String.fromCodePoint(code)))
    .join('')
    .replace(/[^\p{Cased}\p{CWCF}\p{CWCM}]+/gu, '');
  return cased;
}

/** All that a token matches, if that is one of a few known characters. The engine itself is asked. */
function charactersOf(token: string, flags: string): string[] | undefined {
  const isLiteral = [...token].length === 1 && !'.^$'.includes(token);
  if (!isLiteral && !ONLY_ASCII.test(token)) return undefined;
  const among = isLiteral && token > '\x7f' ? token + (flags.includes('i') ? casedCharacters() : '') : ASCII;
  const found = [...new Set(among.match(new RegExp(token, flags)))];
  return found.length > 0 && !found.some((one) => /[\0\n\r\p{Cs}]/u.test(one)) ? found : undefined;
}

/** How seldom the commonest of them is found by chance. */
function rarity(needles: Needle[] | undefined): number {
  const bits = (needle: Needle): number => needle.reduce((sum, { length }) => sum + Math.log2(128 / length), 0);
  return needles ? Math.min(...needles.map(bits)) : 0;
}

/** Takes tokens up to the end of the group. */
function readAlternatives(tokens: string[], flags: string, depth: number): Needle[] | undefined {
  const alternatives: (Needle[] | undefined)[] = [];
  let best: Needle[] | undefined;
  let run: Needle = [];
  const offer = (needles: Needle[] | undefined): void => {
    if (rarity(needles) > rarity(best)) best = needles;
  };
  const endRun = (): void => {
    offer([run.slice(0, LONGEST)]);
    run = [];
  };
  for (let token = tokens.pop(); ; token = tokens.pop()) {
    if (token === undefined || token === ')' || token === '|') {
      endRun();
      alternatives.push(best);
      best = undefined;
      if (token === '|') continue;
      const all = alternatives.flatMap((needles) => needles ?? []);
      return alternatives.includes(undefined) || all.length > MOST_NEEDLES ? undefined : all;
    }
    const isGroup = token.startsWith('(');
    if (isGroup && depth === DEEPEST) throw new RangeError();
    const inner = isGroup ? readAlternatives(tokens, flags, depth + 1) : undefined;
    const repeat = QUANTIFIER.exec(tokens.at(-1) ?? '');
    if (repeat) tokens.pop();
    const least = !repeat || repeat[1] ? 1 : Math.min(Number(repeat[2] ?? 0), LONGEST);
    const characters = isGroup ? undefined : charactersOf(token, flags);
    const repeated: Needle = characters ? Array(least).fill(characters) : [];
    run.push(...repeated);
    if (repeat || !characters) {
      endRun();
      run = repeated;
    }
    if (least > 0 && /^\((\?:|\?<[^=!].*)?$/s.test(token)) offer(inner);
  }
}

/** Every line that a valid query matches holds one of these. Undefined if no such text is known. */
export function needlesOf(query: SearchQuery): Needle[] | undefined {
  const tokens = [...(sourceOf(query).match(TOKEN) ?? [])].reverse();
  try {
    return readAlternatives(tokens, flagsOf(query), 0);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
