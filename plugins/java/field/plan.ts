import { posix } from 'node:path';
import { decodeEscapes, error, type NameRules, OK, type Status, validateName, warning } from '../names/validate';
import type { Sources } from '../project/sources';
import { Importer } from '../source/imports';
import { isInterface, type TypeOutline, withOuterTypes } from '../source/outline';
import {
  type Access,
  changeOf,
  type Finding,
  findEnclosing,
  hasError,
  type Plan,
  refusesStatic,
} from '../wizards/plan';
import { type Affixes, accessorNames } from './accessors';
import { PRIMITIVES } from './jdk-types';
import { type Accessor, type FieldCode, fieldMembers } from './source';
import { erasure, namesIn, spellType, typeStatus, valueStatus } from './typed-code';

export interface FieldOptions extends Affixes {
  sourceFolder: string;
  /** The selected file, where the enclosing type is looked for first. */
  file?: string;
  enclosingType: string;
  name: string;
  type: string;
  /** As typed. Absent unless it is an array. */
  dimensions?: string;
  initialValue?: string;
  /** The default is private, and in an interface public. */
  access?: Access;
  modifiers?: string[];
  comment?: string;
  getter?: Accessor;
  setter?: Accessor;
  /** In place of the one that the affixes give. */
  parameter?: string;
}

type Rules = NameRules & { source: number };
/** The id of a field of the form, and what is wrong there, if anything. */
type Checks = Generator<[field: string, status: Status | false | undefined]>;

const MOST_DIMENSIONS = 255;

function* ownChecks(code: FieldCode, rules: Rules): Checks {
  const has = (modifier: string): boolean => code.modifiers.includes(modifier);
  yield ['initialValue', valueStatus(code.initialValue, code.type)];
  yield ['modifiers', has('final') && has('volatile') && error("A field can't be both final and volatile.")];
  yield ['setter', has('final') && code.setter && error("A final field can't have a setter.")];
  yield [
    'initialValue',
    has('final') && !code.initialValue && warning('A final field without an initial value must be assigned elsewhere.'),
  ];
  yield ['getter', code.getter && validateName('method', code.getter.name, rules)];
  yield ['setter', code.setter && validateName('method', code.setter.name, rules)];
  yield ['parameter', code.setter && validateName('identifier', code.setter.parameter, rules)];
}

function* interfaceChecks(
  { access, modifiers, initialValue, getter, setter }: FieldCode,
  type: TypeOutline,
  level: number,
): Checks {
  const isHidden = (given?: Access): boolean => given === 'private' || given === 'protected';
  const misfit = modifiers.find((modifier) => modifier === 'transient' || modifier === 'volatile');
  yield ['access', isHidden(access) && error(`A field of an interface can't be ${access}.`)];
  yield ['modifiers', misfit !== undefined && error(`A field of an interface can't be ${misfit}.`)];
  yield ['initialValue', !initialValue && error('A field of an interface needs an initial value.')];
  yield ['setter', setter && error("A field of an interface is final, and can't have a setter.")];
  if (!getter) return;
  yield ['getter', type.kind === 'annotation' && error("An annotation can't have a getter.")];
  yield ['getter', level < 8 && error('A getter in an interface needs Java 8 or later.')];
  const isAllowed = !isHidden(getter.access) || (getter.access === 'private' && level >= 9);
  yield ['getterAccess', !isAllowed && error(`A method of this interface can't be ${getter.access}.`)];
}

function* staticChecks(code: FieldCode, type: TypeOutline, level: number): Checks {
  const variables = withOuterTypes(type).flatMap(({ typeVariables }) => typeVariables);
  const variable = namesIn(code.type).find((name) => variables.includes(name));
  yield ['type', variable !== undefined && error(`A static field can't use the type variable ${variable}.`)];
  const isConstant =
    code.modifiers.includes('final') && code.initialValue && [...PRIMITIVES, 'String'].includes(code.type);
  yield ['modifiers', (!isConstant || code.getter) && refusesStatic(type, level)];
  const hiding = error(`The name ${type.name} would hide the type in a static accessor.`);
  yield ['name', (code.getter || code.setter) && [code.name, ...type.fields].includes(type.name) && hiding];
  yield ['parameter', code.setter?.parameter === type.name && hiding];
}

function* placeChecks(code: FieldCode, type: TypeOutline, level: number): Checks {
  const { name, getter, setter } = code;
  const isStatic = code.modifiers.includes('static');
  const hasMethod = (method: string, parameter: string): boolean =>
    type.methods.some((one) => one.name === method && one.parameterTypes.map(erasure).join() === erasure(parameter));
  const inherited = ['getClass', ...(type.kind === 'enum' ? ['getDeclaringClass'] : [])];
  yield ['name', type.fields.includes(name) && error(`${type.name} already has a field ${name}.`)];
  yield [
    'modifiers',
    type.kind === 'record' && !isStatic && error('A field that is added to a record must be static.'),
  ];
  yield [
    'getter',
    getter &&
      (hasMethod(getter.name, '') || inherited.includes(getter.name)) &&
      error(`${type.name} already has a method ${getter.name}().`),
  ];
  yield [
    'setter',
    setter &&
      hasMethod(setter.name, code.type) &&
      error(`${type.name} already has a method ${setter.name}(${erasure(code.type)}).`),
  ];
  if (isInterface(type)) yield* interfaceChecks(code, type, level);
  if (isStatic || isInterface(type)) yield* staticChecks(code, type, level);
}

function dimensionsIn(typed: string | undefined): number | undefined {
  if (typed === undefined) return 0;
  return /^\d+$/.test(typed.trim()) && Number(typed) >= 1 && Number(typed) <= MOST_DIMENSIONS
    ? Number(typed)
    : undefined;
}

function fieldCode(options: FieldOptions, type: string, owner: TypeOutline): FieldCode {
  const name = decodeEscapes(options.name);
  const { getter, setter, parameter } = accessorNames(name, options);
  const isConstant = isInterface(owner);
  return {
    owner: owner.name,
    name,
    type,
    initialValue: options.initialValue?.trim().replace(/\r\n?/g, '\n') ?? '',
    access: options.access ?? (isConstant ? 'public' : 'private'),
    // It is static there anyway, and its getter must say so.
    modifiers: [...(options.modifiers ?? []), ...(isConstant && options.getter ? ['static'] : [])],
    comment: options.comment?.trim() ?? '',
    getter: options.getter && { ...options.getter, name: getter },
    setter: options.setter && {
      ...options.setter,
      name: setter,
      parameter: decodeEscapes(options.parameter || parameter),
    },
  };
}

export async function planField(sources: Sources, options: FieldOptions): Promise<Plan> {
  const [rules, result] = await Promise.all([
    sources.rulesAt(options.sourceFolder),
    findEnclosing(sources, options, options.enclosingType),
  ]);
  const found = 'type' in result ? result : undefined;
  const dimensions = dimensionsIn(options.dimensions);
  const typed = options.type.trim();
  const findings: Finding[] = [
    { field: 'enclosingType', ...('type' in result ? OK : result) },
    { field: 'name', ...validateName('field', options.name, rules) },
    { field: 'type', ...typeStatus(typed, rules) },
    {
      field: 'dimensions',
      ...(dimensions === undefined ? error(`Dimensions must be a whole number from 1 to ${MOST_DIMENSIONS}.`) : OK),
    },
  ];
  const disabled = options.modifiers?.includes('final') ? ['setter'] : [];
  if (!found || hasError(findings)) return { findings, disabled };
  const importer = new Importer(found.file.outline, await sources.typeNamesIn(posix.dirname(found.file.path)));
  const { type, status } = spellType(typed, options.initialValue ?? '', importer);
  const code = fieldCode(options, type + '[]'.repeat(dimensions ?? 0), found.type);
  for (const [field, fault] of [...placeChecks(code, found.type, rules.source), ...ownChecks(code, rules)]) {
    if (fault) findings.push({ field, ...fault });
  }
  findings.push({ field: 'type', ...status });
  if (hasError(findings)) return { findings, disabled };
  return { findings, disabled, change: changeOf(found, { members: fieldMembers(code), imports: importer.blocks }) };
}
