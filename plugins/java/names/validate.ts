import { quote } from '../../shared/refusal';
import { describeLevel, type Level } from './levels';

export interface Status {
  severity: 'ok' | 'warning' | 'error';
  message: string;
}

export interface NameRules {
  /** The default is 1.3. */
  source?: Level;
  /** The compiler's own level. The default is `source`. */
  compliance?: Level;
  /** Whether the name is to be that of a file on Windows. */
  windows?: boolean;
  /** What a source file may end in, besides `java`. */
  extensions?: readonly string[];
}

export const OK: Status = { severity: 'ok', message: 'OK' };
export const error = (message: string): Status => ({ severity: 'error', message });
export const warning = (message: string): Status => ({ severity: 'warning', message });

/** The first of those with the highest severity. */
export function worst<T extends Status>(statuses: readonly T[]): T | undefined {
  return (
    statuses.find(({ severity }) => severity === 'error') ?? statuses.find(({ severity }) => severity === 'warning')
  );
}

const RESERVED = new Set(
  `abstract boolean break byte case catch char class const continue default do double else extends final finally float
  for goto if implements import instanceof int interface long native new package private protected public return short
  static strictfp super switch synchronized this throw throws transient try void volatile while true false null`.split(
    /\s+/,
  ),
);
const KEYWORD_SINCE = new Map(Object.entries({ assert: 4, enum: 5, _: 9 }));
const NO_TYPE_SINCE = new Map(Object.entries({ var: 10, yield: 14, record: 16, sealed: 17, permits: 17 }));
const START = /^[\p{L}\p{Nl}\p{Sc}\p{Pc}]/u;
const NO_PART = /[^\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}]/u;
const LONGEST_FILE_NAME = 255;

export function decodeEscapes(name: string): string {
  return name.replace(/\\u+([\da-fA-F]{4})/g, (_escape, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** A dotted name as the compiler reads it. */
export function segmentsOf(name: string): string[] {
  return name === '' ? [] : name.split('.').map((segment) => decodeEscapes(segment.trim()));
}

function reservedIn(table: Map<string, Level>, name: string, { source = 3 }: NameRules): string | undefined {
  const since = table.get(name);
  return since !== undefined && source >= since ? describeLevel(since) : undefined;
}

function identifier(typed: string, rules: NameRules): Status {
  const name = decodeEscapes(typed);
  const refuse = (reason: string): Status => error(`${quote(typed)} is not a Java identifier: ${reason}.`);
  const stray = NO_PART.exec(name)?.[0];
  if (name === '') return refuse('it is empty');
  if (stray) return refuse(`it has ${/\s/.test(stray) ? 'a blank' : quote(stray)} in it`);
  if (!START.test(name)) return refuse('it must start with a letter, _ or $');
  if (RESERVED.has(name)) return refuse('it is a reserved word');
  const since = reservedIn(KEYWORD_SINCE, name, rules);
  return since ? refuse(`it is a keyword since ${since}`) : OK;
}

function typeIdentifier(name: string, rules: NameRules): Status {
  const since = reservedIn(NO_TYPE_SINCE, decodeEscapes(name), rules);
  return since ? error(`${quote(name)} can't name a type since ${since}.`) : identifier(name, rules);
}

function onDisk(typed: string, { windows }: NameRules): Status {
  const name = decodeEscapes(typed);
  if ((windows ? name.length : Buffer.byteLength(name)) > LONGEST_FILE_NAME)
    return error('The name is too long for a file.');
  const device = windows && /^(con|prn|aux|nul|com[1-9]|lpt[1-9])(?=\.|$)/i.exec(name)?.[0];
  return device ? error(`Windows keeps the name ${quote(device)} for a device.`) : OK;
}

function packageName(name: string, rules: NameRules): Status {
  if (name === '') return error('Package name is empty.');
  if (name.startsWith('.') || name.endsWith('.')) return error("A package name can't start or end with a dot.");
  if (name !== name.trim()) return error("A package name can't start or end with a blank.");
  if (name.includes('..')) return error("A package name can't have two dots in a row.");
  const segments = name.split('.').map((segment) => segment.trim());
  const fault = worst(segments.flatMap((segment) => [identifier(segment, rules), onDisk(segment, rules)]));
  if (fault) return fault;
  return /^\p{Lu}/u.test(decodeEscapes(name))
    ? warning('By convention, a package name starts with a lowercase letter.')
    : OK;
}

function importName(name: string, rules: NameRules): Status {
  const imported = name.replace(/\.\*$/, '');
  return imported.includes('*')
    ? error('An import can have a star only as its ending ".*".')
    : packageName(imported, rules);
}

function typeName(name: string, rules: NameRules): Status {
  if (name !== name.trim()) return error("A type name can't start or end with a blank.");
  const dot = name.lastIndexOf('.');
  const qualifier = dot < 0 ? OK : packageName(name.slice(0, dot).trim(), rules);
  if (qualifier.severity !== 'ok') return qualifier;
  const simple = name.slice(dot + 1).trim();
  const fault = worst([typeIdentifier(simple, rules), onDisk(`${simple}.java`, rules)]);
  if (fault) return fault;
  if (decodeEscapes(simple).includes('$')) return warning('By convention, a type name has no $ in it.');
  return /^\p{Ll}/u.test(decodeEscapes(simple))
    ? warning('By convention, a type name starts with an uppercase letter.')
    : OK;
}

function fileName(name: string, extensions: readonly string[], rules: NameRules): Status {
  const extension = extensions.find((one) => name.endsWith(`.${one}`));
  if (extension === undefined) return error(`The name must end in ${extensions.map((one) => `.${one}`).join(' or ')}.`);
  const stem = name.slice(0, -extension.length - 1);
  if (stem === '') return error(`A name is needed before .${extension}.`);
  if (stem === 'package-info') return OK;
  if (stem === 'module-info')
    return (rules.compliance ?? rules.source ?? 3) >= 9 ? OK : error('Modules need Java 9 or later.');
  return worst([identifier(stem, rules), onDisk(name, rules)]) ?? OK;
}

const KINDS = {
  identifier: ['Identifier', identifier],
  field: ['Field name', identifier],
  method: ['Method name', identifier],
  typeVariable: ['Type variable name', typeIdentifier],
  package: ['Package name', packageName],
  import: ['Import', importName],
  type: ['Type name', typeName],
  compilationUnit: ['File name', (name, rules) => fileName(name, ['java', ...(rules.extensions ?? [])], rules)],
  classFile: ['File name', (name, rules) => fileName(name, ['class'], rules)],
} satisfies Record<string, [noun: string, check: (name: string, rules: NameRules) => Status]>;

export type NameKind = keyof typeof KINDS;
export const NAME_KINDS = Object.keys(KINDS) as NameKind[];

export function validateName(kind: NameKind, name: string | null | undefined, rules: NameRules = {}): Status {
  const [noun, check] = KINDS[kind];
  return name ? check(name, rules) : error(`${noun} is empty.`);
}
