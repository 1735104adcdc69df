import { isContains } from '../menus/contains';
import type { Expression } from '../menus/model';
import { quoted } from '../text/printable';
import { type Entry, entry, peek } from './entry';
import { type Field, refined, required, type Schema, text, textList, value } from './fields';
import { readObjectClasses } from './object-classes';
import type { Reading } from './reading';
import { didYouMean } from './suggest';
import { itemsOf, type Member, Refusal, type Tree } from './tree';

export function combine(op: 'and' | 'or', operands: Expression[]): Expression {
  return operands.length === 1 && operands[0] ? operands[0] : { op, operands };
}

function classTest(list: string, reading: Reading, line: number): Expression {
  return combine('or', readObjectClasses(list, reading, line));
}

export const STATE_TEST = entry(
  'test of an object state',
  {
    name: required(text('An object state, such as name, type, connected, isdirectory, extension or contains.')),
    value: required(value('The value that it must have.')),
  },
  (test, line, reading) => {
    if (isContains(test.name) && /[*?]/.test(test.value))
      reading.warn(line, `"contains" takes exact paths, so ${quoted(test.value)} is not read as a pattern.`);
    return { name: test.name, value: test.value.trim() };
  },
);

const LEAVES: Record<string, Entry<Expression>> = {
  objectState: { ...STATE_TEST, read: (node, reading) => ({ op: 'objectState', ...STATE_TEST.read(node, reading) }) },
  objectClass: entry(
    'objectClass',
    { name: required(textList('Kinds of node, or class names of RSE.')) },
    ({ name }, line, reading) => classTest(name, reading, line),
  ),
  systemProperty: entry(
    'systemProperty',
    { name: required(text('A property of the machine that runs Yonder.')), value: required(value('Its value.')) },
    (test): Expression => ({ op: 'systemProperty', ...test }),
  ),
  pluginState: entry(
    'pluginState',
    {
      id: required(text('The id of a plug-in.')),
      value: required(
        refined(
          text('How far it is loaded.', { enum: ['installed', 'activated'] }),
          'installed or activated',
          (given) => (['installed', 'activated'] as const).find((state) => state === given.toLowerCase()),
        ),
      ),
    },
    (test): Expression => ({ op: 'pluginState', ...test }),
  ),
};

const OPERATORS = ['and', 'or', 'not', ...Object.keys(LEAVES)];

function attribute({ node, key, line }: Member, name: string): string {
  const found = peek(node, name);
  if (found === undefined) throw new Refusal(line, `${quoted(key)} needs ${quoted(name)}.`);
  return found;
}

/** The later expression language of Eclipse, as far as it has a meaning here. */
function readCoreExpression(member: Member, reading: Reading): Expression {
  const { key, node, line } = member;
  if (key === 'instanceof') return classTest(attribute(member, 'value'), reading, line);
  if (key === 'adapt' && node.kind === 'object') {
    const inner = { ...node, members: node.members.filter((child) => child.key !== 'type') };
    return combine('and', [classTest(attribute(member, 'type'), reading, line), ...operandsOf(inner, reading)]);
  }
  if (key === 'test') {
    const name = attribute(member, 'property');
    reading.warn(
      line,
      `Eclipse's property testers don't run here, so ${quoted(name)} is looked up as an object state.`,
    );
    return { op: 'objectState', name, value: peek(node, 'value') ?? 'true' };
  }
  const hint = didYouMean(key, OPERATORS) || ` Use one of ${OPERATORS.join(', ')}.`;
  throw new Refusal(line, `${quoted(key)} can't stand in an expression.${hint}`);
}

function readOperator(member: Member, reading: Reading): Expression {
  const op = OPERATORS.find((name) => name.toLowerCase() === member.key.trim().toLowerCase());
  if (op === 'and' || op === 'or') return { op, operands: operandsOf(member.node, reading) };
  if (op === 'not') {
    const operands = operandsOf(member.node, reading);
    if (operands.length === 0) throw new Refusal(member.line, '"not" needs an expression.');
    return { op, operand: combine('and', operands) };
  }
  return LEAVES[op ?? '']?.read(member.node, reading) ?? readCoreExpression(member, reading);
}

/** The items of an array, as in JSON, or the members of an object, as in XML. */
function operandsOf(node: Tree, reading: Reading): Expression[] {
  if (node.kind === 'object') return node.members.map((member) => readOperator(member, reading));
  if (node.kind === 'array') return itemsOf(node).map((item) => combine('and', operandsOf(item, reading)));
  throw new Refusal(
    node.line,
    `${quoted(String(node.value))} is not an expression. Use one of ${OPERATORS.join(', ')}.`,
  );
}

const REFERENCE: Schema = { $ref: '#/definitions/expression' };

export const EXPRESSION_SCHEMA: Schema = {
  type: 'object',
  properties: {
    and: { description: 'All of these hold.', type: 'array', items: REFERENCE },
    or: { description: 'At least one of these holds.', type: 'array', items: REFERENCE },
    not: REFERENCE,
    ...Object.fromEntries(Object.entries(LEAVES).map(([name, leaf]) => [name, leaf.schema])),
  },
  additionalProperties: false,
};

/** Where several stand side by side, all must hold. */
export function expression(description: string): Field<Expression | undefined> {
  return {
    schema: { description, allOf: [REFERENCE] },
    read(members, reading): Expression | undefined {
      const operands = members.flatMap((member) => operandsOf(member.node, reading));
      return operands.length === 0 ? undefined : combine('and', operands);
    },
  };
}

export function both(first: Expression | undefined, second: Expression | undefined): Expression | undefined {
  return first && second ? combine('and', [first, second]) : (first ?? second);
}
