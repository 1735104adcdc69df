// The type and the initial value of a field are code that the user types.
import { quote } from '../../shared/refusal';
import { error, type NameRules, OK, type Status, validateName, warning, worst } from '../names/validate';
import type { Importer } from '../source/imports';
import { childrenOf, parseJava } from '../source/syntax';
import { JDK_PACKAGES, PRIMITIVES } from './jdk-types';

const LONGEST = 10_000;
const DOTTED_NAME = /[^\s<>,?[\]&@]+/g;

/** Undefined unless the two make one field and nothing else. */
function parseField(type: string, value: string): { words: Set<string>; valueKind?: string } | undefined {
  const head = `class A { ${type} a`;
  const text = `${head} = ${value}; }`;
  if (text.length > LONGEST) return undefined;
  const { root, errorAt, spanOf, words } = parseJava(text, false);
  const field = root.firstChild?.getChild('ClassBody')?.getChild('FieldDeclaration');
  const declarator = field?.getChild('VariableDeclarator');
  if (errorAt !== undefined || !field || !declarator || childrenOf(field).length !== 3) return undefined;
  const isWhole = spanOf(declarator).from === head.length - 1 && spanOf(field).to === text.length - 2;
  return isWhole ? { words, valueKind: declarator.lastChild?.name } : undefined;
}

export function namesIn(type: string): string[] {
  return (type.match(DOTTED_NAME) ?? []).filter((name) => !/^(extends|super)$/.test(name));
}

export function typeStatus(type: string, rules: NameRules): Status {
  if (type === '') return error('Type is empty.');
  if (/\/[/*]/.test(type) || !parseField(type, '0')) return error(`${quote(type)} is not a type.`);
  if (/\b(void|var)\b(?![.$])/.test(type)) return error(`A field can't have the type ${quote(type)}.`);
  if (type.includes('<') && (rules.source ?? 3) < 5) return error('Type arguments need Java 5 or later.');
  if (/<\s*>/.test(type)) return error('Type arguments are needed between < and >.');
  const boxless = new RegExp(`(?:[<,]|extends |super )\\s*(${PRIMITIVES.join('|')})\\s*[,>]`).exec(type)?.[1];
  if (boxless) return error(`${boxless} is primitive, so it can't be a type argument.`);
  const segments = namesIn(type)
    .filter((name) => !PRIMITIVES.includes(name))
    .flatMap((name) => name.split('.'));
  return worst(segments.filter(Boolean).map((segment) => validateName('identifier', segment, rules))) ?? OK;
}

const NUMBERS = PRIMITIVES.filter((name) => name !== 'boolean');
const CANNOT_HOLD: Record<string, string[] | undefined> = {
  null: PRIMITIVES,
  BooleanLiteral: [...NUMBERS, 'String'],
  IntegerLiteral: ['boolean', 'String'],
  FloatingPointLiteral: ['boolean', 'byte', 'char', 'short', 'int', 'long', 'String'],
};

/** `type` has its brackets. Only a literal's type is checked. */
export function valueStatus(value: string, type: string): Status {
  if (value === '') return OK;
  const kind = parseField('int', value)?.valueKind;
  if (!kind) return error('The initial value is not one Java expression.');
  if (kind === 'ArrayInitializer' && /<.*\]$/.test(type.replace(/<[\s?,]+>/g, '')))
    return error("Java can't create an array of a generic type.");
  const isArray = type.endsWith(']');
  const isQuoted = kind === 'StringLiteral';
  const isMisfit = isArray
    ? /Literal$/.test(kind)
    : kind === 'ArrayInitializer' ||
      CANNOT_HOLD[kind]?.includes(type) ||
      (isQuoted && (value.startsWith('"') ? PRIMITIVES : ['boolean', 'String']).includes(type));
  return isMisfit ? error(`A field of the type ${type} can't have this initial value.`) : OK;
}

/** Imports the common types of the JDK that these simple names stand for, unless the file means others by them. */
function importCommon(names: Iterable<string>, importer: Importer): void {
  for (const name of names) {
    const packageName = JDK_PACKAGES.get(name);
    const mayBeForeign = importer.onDemand.some((imported) => !imported.startsWith('java.'));
    if (packageName && !importer.knows(name) && !mayBeForeign) importer.type(packageName, name);
  }
}

/** The type as it is written in the file, whose imports are added to the `importer`. */
export function spellType(type: string, value: string, importer: Importer): { type: string; status: Status } {
  const simple = namesIn(type)
    .map((name) => name.split('.')[0] ?? '')
    .filter((name) => /^\p{Lu}/u.test(name));
  const unknown = simple.find((name) => !importer.knows(name) && !JDK_PACKAGES.has(name));
  const inValue = [...((value && parseField('int', value)?.words) || [])];
  // A name that was typed short must keep its meaning, so it comes first.
  importCommon(simple, importer);
  const spelled = type.replace(DOTTED_NAME, (name) => {
    const [, packageName, outer, rest] = /^((?:[^\p{Lu}.][^.]*\.)+)(\p{Lu}[^.]*)(.*)$/u.exec(name) ?? [];
    if (!packageName || !outer || (simple.includes(outer) && !importer.knows(outer))) return name;
    return importer.type(packageName.slice(0, -1), outer) + rest;
  });
  importCommon(inValue, importer);
  const isLost = unknown !== undefined && importer.onDemand.length === 0;
  return {
    type: spelled,
    status: isLost ? warning(`${unknown} is not known here. Give its qualified name to have it imported.`) : OK,
  };
}

/** Enough to tell whether two methods have the same parameter. */
export function erasure(type: string): string {
  return type.replace(/\s/g, '').replace(/<.*>/, '').replace(/^.*\./, '');
}
