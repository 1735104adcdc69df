import { foldCase, isGeneric } from './generic-name';

export const RULE_EXACT_MATCH = 0;
export const RULE_PREFIX_MATCH = 1;
export const RULE_PATTERN_MATCH = 2;
export const RULE_CASE_SENSITIVE = 8;
export const RULE_BLANK_MATCH = 32;
export const RULE_CAMELCASE_MATCH = 128;
export const DEFAULT_RULES = RULE_PREFIX_MATCH | RULE_PATTERN_MATCH | RULE_BLANK_MATCH | RULE_CAMELCASE_MATCH;

/** A stretch of a text, in UTF-16 units. */
export type Span = [start: number, end: number];

const END = /[< ]$/;

const isCapital = (character: string): boolean =>
  character < '\x80' ? character >= 'A' && character <= 'Z' : /\p{Uppercase}/u.test(character);

const withSingleStars = (text: string): string => text.replace(/\*+/g, '*');

/** One expression for each run between stars. None has a repeat, so none backtracks. */
function compileRuns(glob: string): RegExp[] {
  return glob.split(/\*+/).map((run, index, runs) => {
    const source = run.replace(/[\\^$.+()[\]{}|]/g, '\\$&').replaceAll('?', '.');
    return new RegExp(`${index === 0 ? '^' : ''}${source}${index === runs.length - 1 ? '$' : ''}`, 'gsu');
  });
}

/** Each run is taken at its first occurrence, which is always right. */
function findRuns(runs: RegExp[], name: string): Span[] | undefined {
  const spans: Span[] = [];
  let position = 0;
  for (const run of runs) {
    run.lastIndex = position;
    const found = run.exec(name);
    if (!found) return undefined;
    position = run.lastIndex;
    if (position > found.index) spans.push([found.index, position]);
  }
  return spans;
}

/** A filter for names as people type it: a prefix, wildcards or camel case. A final `<` or space ends the name. */
export class SearchPattern {
  private typed = '';
  private pattern = '';
  private folded = '';
  private rule: number;
  private runs: RegExp[] = [];
  private humps: string[] = [];

  constructor(private readonly allowedRules = DEFAULT_RULES) {
    this.rule = RULE_BLANK_MATCH & allowedRules;
  }

  setPattern(typed: string): this {
    const [rule, pattern] = this.select(typed);
    this.typed = typed;
    this.pattern = pattern;
    this.folded = this.fold(pattern);
    this.rule = rule & this.allowedRules;
    this.runs = this.rule === RULE_PATTERN_MATCH ? compileRuns(this.folded) : [];
    this.humps = [...typed.replace(END, '')];
    return this;
  }

  /** The text as the rule takes it. */
  getPattern(): string {
    return this.pattern;
  }

  getMatchRule(): number {
    return this.rule;
  }

  matches(name: string): boolean {
    return this.spansIn(name) !== undefined;
  }

  /** The parts of a name that the pattern's characters stand for, in order; undefined if it does not match. */
  spansIn(name: string): Span[] | undefined {
    if (this.rule === RULE_BLANK_MATCH) return [];
    if (this.rule === RULE_PATTERN_MATCH) return findRuns(this.runs, this.fold(name));
    if (this.rule === RULE_EXACT_MATCH) return this.fold(name) === this.folded ? [[0, name.length]] : undefined;
    const { length } = this.folded;
    const walked = this.rule === RULE_CAMELCASE_MATCH ? this.walk(name) : undefined;
    return walked ?? (this.fold(name.slice(0, length)) === this.folded ? [[0, length]] : undefined);
  }

  equalsPattern(other: SearchPattern): boolean {
    return withSingleStars(this.typed) === withSingleStars(other.typed);
  }

  /** Whether the other's text goes on from this one's. */
  isSubPattern(other: SearchPattern): boolean {
    return withSingleStars(other.typed).startsWith(withSingleStars(this.typed));
  }

  /** Whether the other matches only names that this does. Going on is not enough: `a b` finds what `a ` does not. */
  covers(other: SearchPattern): boolean {
    const isOpen = this.rule !== RULE_EXACT_MATCH && !END.test(this.typed);
    return isOpen && this.allowedRules === other.allowedRules && this.isSubPattern(other);
  }

  /** Whether this character of a camel case pattern may be looked for further on in the name. */
  protected isPatternCharAllowed(character: string): boolean {
    return isCapital(character) || /\p{Nd}/u.test(character);
  }

  /** Whether this character of a name starts a word, and so can't be passed over. */
  protected isNameCharAllowed(character: string): boolean {
    return isCapital(character);
  }

  /** A pattern is camel case only if this holds for all its characters. */
  protected isValidCamelCaseChar(_character: string): boolean {
    return true;
  }

  private fold(text: string): string {
    return this.allowedRules & RULE_CASE_SENSITIVE ? text : foldCase(text);
  }

  private select(typed: string): [rule: number, pattern: string] {
    const characters = [...typed];
    const [first] = characters;
    const ended = END.test(typed) ? typed.slice(0, -1) : undefined;
    if (first === undefined) return [RULE_BLANK_MATCH, typed];
    if (isGeneric(typed)) return [RULE_PATTERN_MATCH, ended ?? (typed.endsWith('*') ? typed : `${typed}*`)];
    if (isCapital(first) && characters.every((character) => this.isValidCamelCaseChar(character)))
      return [RULE_CAMELCASE_MATCH, typed];
    return ended === undefined ? [RULE_PREFIX_MATCH, typed] : [RULE_EXACT_MATCH, ended];
  }

  private walk(name: string): Span[] | undefined {
    if (!name.startsWith(this.humps[0] ?? '')) return undefined;
    const spans: Span[] = [];
    let position = 0;
    for (const wanted of this.humps) {
      while (!name.startsWith(wanted, position)) {
        const code = name.codePointAt(position);
        if (code === undefined || !this.isPatternCharAllowed(wanted)) return undefined;
        const passed = String.fromCodePoint(code);
        if (this.isNameCharAllowed(passed)) return undefined;
        position += passed.length;
      }
      const last = spans.at(-1);
      if (last?.[1] === position) last[1] += wanted.length;
      else spans.push([position, position + wanted.length]);
      position += wanted.length;
    }
    const goesOn = END.test(this.typed) && [...name.slice(position)].some((next) => this.isNameCharAllowed(next));
    return goesOn ? undefined : spans;
  }
}
