const LITERAL_STAR = /%?%ast[.;]/g;

/** The characters between two stars. `undefined` is a `?`. */
type Segment = (string | undefined)[];

/** Whether `pattern` has a wildcard. */
export function isGeneric(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

/** The form in which names are compared where letter case is ignored. It keeps the number of characters. */
export function foldCase(text: string): string {
  // The one capital whose small form is two characters, and the one small form that depends on its place in a word.
  return /[İΣς]/.test(text) ? text.replaceAll('İ', 'i').toLowerCase().replaceAll('ς', 'σ') : text.toLowerCase();
}

function literal(text: string): string {
  return text.replace(LITERAL_STAR, '*');
}

function matchRuns(runs: string[]): (name: string) => boolean {
  const [first = '', ...middle] = runs;
  const last = middle.pop();
  if (last === undefined) return (name) => name === first;
  return (name) => {
    if (!name.startsWith(first) || !name.endsWith(last)) return false;
    let position = first.length;
    for (const run of middle) {
      const found = name.indexOf(run, position);
      if (found < 0) return false;
      position = found + run.length;
    }
    return position <= name.length - last.length;
  };
}

function fitsAt(segment: Segment, characters: ArrayLike<string>, start: number): boolean {
  for (let index = 0; index < segment.length; index++) {
    if (segment[index] !== undefined && segment[index] !== characters[start + index]) return false;
  }
  return true;
}

function matchSegments(segments: Segment[]): (name: string) => boolean {
  const [first = [], ...middle] = segments;
  const last = middle.pop();
  return (name) => {
    const characters = /[\ud800-\udbff]/.test(name) ? [...name] : name;
    if (!last) return characters.length === first.length && fitsAt(first, characters, 0);
    const end = characters.length - last.length;
    if (end < first.length || !fitsAt(first, characters, 0) || !fitsAt(last, characters, end)) return false;
    let position = first.length;
    for (const segment of middle) {
      while (position + segment.length <= end && !fitsAt(segment, characters, position)) position++;
      position += segment.length;
    }
    return position <= end;
  };
}

/**
 * `*` is any text, `?` is one character and `%ast.` is a star. The text between two stars is taken at its
 * first occurrence, which is always right, so nothing is ever tried again.
 */
export function compileGenericName(pattern: string, caseSensitive: boolean): (name: string) => boolean {
  const runs = pattern.split(/\*+/).map((run) => (caseSensitive ? literal(run) : foldCase(literal(run))));
  const matches = pattern.includes('?')
    ? matchSegments(runs.map((run) => [...run].map((character) => (character === '?' ? undefined : character))))
    : matchRuns(runs);
  return caseSensitive ? matches : (name) => matches(foldCase(name));
}
