import { LONGEST_LINE, type Reference, type Target } from './model';

// Each pattern starts only where a word does, so that a line costs time in step with its length.
const NAME = /[^\s:"'`()<>[\]{}|,;=]/.source;
const PATH = String.raw`(?<!${NAME})(?<path>(?:[A-Za-z]:(?=[\\/]))?${NAME}+)`;
const NUMBER = String.raw`[1-9]\d{0,8}`;
/** After grep's line number comes the line itself, which may start with digits. */
const COLONS = String.raw`:(?<line>${NUMBER})(?::(?<column>${NUMBER})(?=[:,)\]]| - |\s*$))?(?!\d)`;
const BRACKETS = String.raw`(?:\((?<line>${NUMBER}),(?<column>${NUMBER})\))`;
/** At the start of a diagnostic, a path may hold anything but a colon. */
const LEADING = String.raw`^(?<path>(?:[A-Za-z]:(?=[\\/]))?[^\s:][^:]*?)`;
const VERDICT = '(?=(?::| -) (?:fatal error|error|warning|note)\\b)';

const JAVA_FRAME = /\(\w*\.java:\S{0,200}\)/g;
const JAVA_EXCEPTION =
  /(?<=^|^Exception in thread "[^"]{0,200}" |^\s{0,40}(?:Caused by|Suppressed): )(?:[a-z]\w*\.)+[A-Z][\w$]*(?:Exception|Error)(?=:|$)/g;

/** These forms can be nothing but a place. */
const CERTAIN = [
  /(?<=File ")(?<path>[^"<][^"]*)", line (?<line>[1-9]\d{0,8})/g,
  new RegExp(LEADING + COLONS + VERDICT, 'g'),
  new RegExp(LEADING + BRACKETS + VERDICT, 'g'),
  new RegExp(String.raw`${PATH}:\[(?<line>${NUMBER}),(?<column>${NUMBER})\]`, 'g'),
];
const LIKELY = [new RegExp(PATH + COLONS, 'g'), new RegExp(PATH + BRACKETS, 'g')];

/** Tells a file from a time, an address and a URL. */
function isFileLike({ 0: whole, groups, index = 0 }: RegExpMatchArray, text: string): boolean {
  const path = groups?.path ?? '';
  const goesOn = groups?.column !== undefined || text[index + whole.length] === ':';
  if (path.startsWith('//') || (path.includes('@') && !path.includes('/')) || !/\p{L}/u.test(path)) return false;
  if (/\d{4}(-\d\d-\d\dT\d\d)?$/.test(path) && /^:\d\d:/.test(text.slice(index + path.length))) return false;
  // Java's places are links only as a trace prints them.
  if (path.endsWith('.java') || /\.(com|org|net|io|local)$/.test(path)) return goesOn;
  return /[\\/]|\.\p{L}\w*$/u.test(path) || (goesOn && (index === 0 || /^\w*file$/i.test(path)));
}

function fileTarget({ groups: { path = '', line, column } = {} }: RegExpMatchArray): Target {
  return { kind: 'file', path, line: Number(line), ...(column && { column: Number(column) }) };
}

/** Adds `reference` unless it overlaps one that is there. */
export function addReference(found: Reference[], reference: Reference): void {
  if (!found.some(({ start, end }) => start < reference.end && reference.start < end)) found.push(reference);
}

/** The places that a line of output names, from left to right. */
export function referencesIn(line: string): Reference[] {
  const text = line.slice(0, LONGEST_LINE);
  const found: Reference[] = [];
  const collect = (pattern: RegExp, targetOf: (match: RegExpMatchArray, end: number) => Target | false): void => {
    for (const match of text.matchAll(pattern)) {
      const start = match.index ?? 0;
      const end = start + match[0].length;
      const target = targetOf(match, end);
      if (target) addReference(found, { start, end, target });
    }
  };
  collect(JAVA_FRAME, (_, end) => ({ kind: 'java', text: text.slice(0, end) }));
  collect(JAVA_EXCEPTION, ([name = '']) => ({ kind: 'exception', name }));
  for (const pattern of CERTAIN) collect(pattern, fileTarget);
  for (const pattern of LIKELY) collect(pattern, (match) => isFileLike(match, text) && fileTarget(match));
  return found.sort((a, b) => a.start - b.start);
}
