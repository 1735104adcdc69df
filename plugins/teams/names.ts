import { quote, refusal } from '../shared/refusal';

const MAX_LENGTH = 100;

export type Kind = 'team' | 'developer';

/** A sentence if `text` can't be a name, id, department or role. `what` is as in `A name`. */
export function textFault(what: string, text: string): string | undefined {
  if (text.length > MAX_LENGTH) return `${what} has at most ${MAX_LENGTH} characters.`;
  return /\p{Cc}/u.test(text) ? `${what} can't hold a line break or another control character.` : undefined;
}

export function nameFault(kind: Kind, name: string): string | undefined {
  if (name.trim() === '') return 'Enter a name.';
  if (name !== name.trim()) return "A name can't start or end with a space.";
  if (/[*?]/.test(name)) return "A name can't hold * or ?, which are wildcards in filters.";
  if (kind === 'team' && name.includes('/')) return "A team's name can't hold /, which makes a developer filter.";
  return textFault('A name', name);
}

export function refuseIf(fault: string | undefined): void {
  if (fault) throw refusal('invalid', fault);
}

/** Compares names as the host compares the names of files. */
export class Names {
  constructor(private readonly caseSensitive: boolean) {}

  /** A sentence if one of `others` has this name. */
  clash(kind: Kind, name: string, others: { name: string }[]): string | undefined {
    const other = others.find((candidate) => this.fold(candidate.name) === this.fold(name));
    return other && `There is already a ${kind} named ${quote(other.name)}.`;
  }

  /** Throws unless `name` can be given beside `others`. */
  claim(kind: Kind, name: string, others: { name: string }[]): void {
    refuseIf(nameFault(kind, name));
    const clash = this.clash(kind, name, others);
    if (clash) throw refusal('exists', clash);
  }

  /** `*` is any text, `?` is one character and `%ast.` is a star. */
  matching<T extends { name: string }>(pattern: string, items: T[]): T[] {
    const tokens = this.fold(pattern).match(/%ast\.|./gsu) ?? [];
    return items.filter(({ name }) => fits(tokens, [...this.fold(name)]));
  }

  private fold(text: string): string {
    return this.caseSensitive ? text : text.toLowerCase().replaceAll('ς', 'σ');
  }
}

/** Only the latest star is ever tried again, so no pattern takes exponential time. */
function fits(tokens: string[], characters: string[]): boolean {
  let next = 0;
  let star: { next: number; at: number } | undefined;
  for (let at = 0; at < characters.length; ) {
    const token = tokens[next];
    if (token === '*') star = { next: ++next, at };
    else if (token === '?' || (token === '%ast.' ? '*' : token) === characters[at]) [next, at] = [next + 1, at + 1];
    else if (star) [next, at] = [star.next, ++star.at];
    else return false;
  }
  return tokens.slice(next).every((token) => token === '*');
}
