import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import { type Axis, isAxis } from './axes';
import { type LibraryStep, type LibraryValue, library, type Operation, type Syntax, type Tokens } from './library';
import { fromLibrary } from './values';

/** In the library's order. */
const TESTS = ['any', 'prefix', 'name', 'comment', 'text', 'instruction', 'node'] as const;
const MOST_REMEMBERED = 10_000;

export interface Step {
  axis: Axis;
  test: (typeof TESTS)[number];
  /** The name or the prefix that is tested. */
  name: string;
  predicates: Expression[];
}

export type Expression =
  | { kind: 'constant'; value: string | number | boolean }
  | { kind: 'variable'; name: string }
  | { kind: 'call'; name: string; args: Expression[] }
  | { kind: 'and' | 'or' | 'union'; left: Expression; right: Expression }
  | { kind: 'operation'; operator: Operation; left: Expression; right: Expression }
  | { kind: 'negation'; of: Expression }
  | { kind: 'path'; start: Expression | 'root' | 'context'; predicates: Expression[]; steps: Step[] };

class Parser extends library.XPathParser {
  /** XPath allows a space before `(`, and takes `*` or `div` after a comma or `$` for a name. The library does not. */
  override tokenize(text: string): Tokens {
    const { COMMA, DOLLAR, QNAME, FUNCTIONNAME, NODETYPE, LITERAL, ASTERISKNAMETEST } = library.XPathParser;
    const [types, values] = super.tokenize(text);
    for (const [at, value] of values.entries()) {
      if (types[at] === LITERAL) continue;
      if ((types[at - 1] === COMMA || types[at - 1] === DOLLAR) && /^(\*|and|or|div|mod)$/.test(value)) {
        types[at] = value === '*' ? ASTERISKNAMETEST : QNAME;
      }
      if (types[at] === QNAME && values[at + 1] === '(' && types[at + 1] !== LITERAL) {
        types[at] = /^(node|text|comment)$/.test(value) ? NODETYPE : FUNCTIONNAME;
      }
    }
    return [types, values];
  }
}

function readStep({ axis, nodeTest, predicates }: LibraryStep, read: (syntax: Syntax) => Expression): Step {
  const [name, test = 'node'] = [library.Step.STEPNAMES[axis], TESTS[nodeTest.type]];
  if (!isAxis(name)) throw new Error('It names an unknown axis');
  return { axis: name, test, name: nodeTest.name ?? nodeTest.prefix ?? '', predicates: predicates.map(read) };
}

function readSyntax(syntax: Syntax, depth: number): Expression {
  if (depth > LIMITS.expressionDepth) throw pastLimit('An expression is nested deeper than', LIMITS.expressionDepth);
  const read = (inner: Syntax): Expression => readSyntax(inner, depth + 1);
  const { lhs, rhs, variable, functionName, filter, filterPredicates = [], locationPath } = syntax;
  if (variable !== undefined) return { kind: 'variable', name: variable };
  if (functionName !== undefined) return { kind: 'call', name: functionName, args: (syntax.arguments ?? []).map(read) };
  if (lhs && rhs) {
    const [operator, left, right] = [syntax.constructor as Operation, read(lhs), read(rhs)];
    if (operator === library.BarOperation) return { kind: 'union', left, right };
    if (operator === library.AndOperation) return { kind: 'and', left, right };
    return operator === library.OrOperation
      ? { kind: 'or', left, right }
      : { kind: 'operation', operator, left, right };
  }
  if (rhs) return { kind: 'negation', of: read(rhs) };
  if (!filter && !locationPath) return { kind: 'constant', value: fromLibrary(syntax as LibraryValue) };
  if (filter && !locationPath && filterPredicates.length === 0) return read(filter);
  return {
    kind: 'path',
    start: filter ? read(filter) : locationPath?.absolute ? 'root' : 'context',
    predicates: filterPredicates.map(read),
    steps: (locationPath?.steps ?? []).map((step) => readStep(step, read)),
  };
}

const parser = new Parser();
const remembered = new Map<string, Expression>();

export function parseXPath(text: string): Expression {
  const known = remembered.get(text);
  if (known) return known;
  if (text.length > LIMITS.expressionLength) {
    throw pastLimit('An expression is longer than', LIMITS.expressionLength, 'characters');
  }
  if (text.trim() === '') throw new TagError('The XPath expression is empty.');
  try {
    const expression = readSyntax(parser.parse(text).expression, 0);
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(text, expression);
    return expression;
  } catch (error) {
    const { message, code } = error as Error & { code?: unknown };
    if (code === 'too-large') throw error;
    const why = message === 'XPath parse error' ? '' : ` ${message.replace(/:.*/s, '')}.`;
    throw new TagError(`${quote(text)} is not an XPath expression.${why}`);
  }
}
