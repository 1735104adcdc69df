import type { Awaitable } from '../../../app/api';
import { TagError } from '../errors';
import { withinOutputLimit } from '../limits';
import { type ModelNode, modelVersion } from '../model/node';
import { AXES, documentOrder, runsBackwards } from './axes';
import { library } from './library';
import { after, mapInTurn, reduceInTurn } from './maybe';
import type { Expression, Step } from './parse';
import type { Focus } from './scope';
import { asBoolean, asNodes, asNumber, isNodes, type Nodes, operate, type Value } from './values';

type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

const FEWEST_INDEXED = 32;
const CHARACTERS_IN_A_STEP = 64;

function passes(node: ModelNode, { axis, test, name }: Step): boolean {
  const isPrincipal = node.kind === (axis === 'attribute' || axis === 'namespace' ? 'attribute' : 'element');
  if (test === 'name') return isPrincipal && node.isNamed(name);
  if (test === 'prefix') return isPrincipal && node.name.startsWith(`${name}:`);
  if (test === 'any') return isPrincipal;
  return test === 'node' || (node.kind === test && (name === '' || node.name === name));
}

/** Whether it has the same value at every node of a model. */
function ignoresFocus(expression: Expression): boolean {
  if (expression.kind !== 'path') return expression.kind === 'constant' || expression.kind === 'variable';
  return typeof expression.start === 'object' && ignoresFocus(expression.start);
}

/** The `a` of `@a`. */
function attributeIn(expression: Expression): string | undefined {
  if (expression.kind !== 'path' || expression.start !== 'context' || expression.steps.length !== 1) return undefined;
  const [{ axis, test, name, predicates }] = expression.steps as [Step];
  return axis === 'attribute' && test === 'name' && predicates.length === 0 ? name : undefined;
}

const indexes = new WeakMap<Nodes, { version: number; name: string; nodes?: Map<string | undefined, ModelNode[]> }>();

/** `[@name = $x/@type]` in a loop would take quadratic time, so a list that is searched twice gets an index. */
function lookUp(nodes: Nodes, predicate: Expression, focus: Focus): Awaitable<Nodes | undefined> {
  if (predicate.kind !== 'operation' || predicate.operator !== library.EqualsOperation) return undefined;
  const { left, right } = predicate;
  const [name, key] = ignoresFocus(right) ? [attributeIn(left), right] : [attributeIn(right), left];
  if (name === undefined || !ignoresFocus(key)) return undefined;
  const index = indexes.get(nodes);
  if (index?.version !== modelVersion() || index.name !== name) {
    indexes.set(nodes, { version: modelVersion(), name });
    return undefined;
  }
  if (!index.nodes) {
    index.nodes = new Map();
    for (const node of nodes) {
      const value = node.attribute(name);
      if (!index.nodes.get(value)?.push(node)) index.nodes.set(value, [node]);
    }
  }
  return after(evaluate(key, focus), (value) => {
    const text = isNodes(value) && value.length === 1 ? value[0]?.text : value;
    return typeof text === 'string' ? (index.nodes?.get(text) ?? []) : undefined;
  });
}

function filter(nodes: Nodes, predicate: Expression, focus: Focus): Awaitable<Nodes> {
  const pick = (value: Value): Nodes | undefined =>
    typeof value === 'number' ? nodes.slice(value - 1, Number.isInteger(value) && value > 0 ? value : 0) : undefined;
  const tryEach = (): Awaitable<Nodes> => {
    const { scope, depth } = focus;
    const tested = mapInTurn(nodes, (node, at) =>
      after(scope.spend(4), () => evaluate(predicate, { node, position: at + 1, size: nodes.length, scope, depth })),
    );
    return after(tested, (results) =>
      nodes.filter((_, at) =>
        typeof results[at] === 'number' ? results[at] === at + 1 : asBoolean(results[at] ?? ''),
      ),
    );
  };
  if (nodes.length === 0) return nodes;
  if (predicate.kind === 'call' && predicate.name === 'last' && predicate.args.length === 0) return nodes.slice(-1);
  if (ignoresFocus(predicate)) {
    return after(evaluate(predicate, focus), (value) => pick(value) ?? (asBoolean(value) ? nodes : []));
  }
  return after(nodes.length < FEWEST_INDEXED ? undefined : lookUp(nodes, predicate, focus), (hit) => hit ?? tryEach());
}

function filterAll(nodes: Nodes, predicates: Expression[], focus: Focus): Awaitable<Nodes> {
  return reduceInTurn(predicates, nodes, (left, predicate) => filter(left, predicate, focus));
}

function stepFrom(node: ModelNode, step: Step, focus: Focus): Awaitable<Nodes> {
  const { axis, predicates } = step;
  let found: Nodes;
  let visited = 1;
  if (axis === 'child' && step.test === 'name') found = node.step(step.name);
  else {
    const [first] = predicates;
    const enough = first?.kind === 'constant' && typeof first.value === 'number' ? first.value : Infinity;
    const passed: ModelNode[] = [];
    for (const candidate of AXES[axis](node)) {
      visited++;
      if (passes(candidate, step) && passed.push(candidate) >= enough) break;
    }
    found = passed;
  }
  const kept = after(focus.scope.spend(visited), () => filterAll(found, predicates, focus));
  return runsBackwards(axis) ? after(kept, (nodes) => [...nodes].reverse()) : kept;
}

/** Nodes are in document order, but a list that `sort` or a reference has given keeps its own. */
function walk(from: Nodes, steps: Step[], focus: Focus): Awaitable<Nodes> {
  let mayNest = false;
  return reduceInTurn(steps, from, (nodes, step) => {
    const goesDown = step.axis === 'child' || step.axis === 'attribute' || step.axis === 'self';
    const isListed = step.axis === 'child' && nodes.some(({ references }) => references?.has(step.name));
    const needsSorting = !isListed && (mayNest || !goesDown);
    mayNest = !isListed && (mayNest || (!goesDown && (nodes.length > 1 || step.axis !== 'parent')));
    if (nodes.length === 1) return stepFrom(nodes[0] as ModelNode, step, focus);
    const all = new Set<ModelNode>();
    const gather = (some: Nodes): Promise<void> | undefined => {
      for (const node of some) all.add(node);
      return focus.scope.spend(some.length);
    };
    return after(
      mapInTurn(nodes, (node) => after(stepFrom(node, step, focus), gather)),
      () => (needsSorting ? [...all].sort(documentOrder) : [...all]),
    );
  });
}

function evaluatePath({ start, predicates, steps }: Of<'path'>, focus: Focus): Awaitable<Nodes> {
  if (typeof start === 'string') return walk([start === 'root' ? focus.node.root : focus.node], steps, focus);
  return after(evaluate(start, focus), (value) => {
    const nodes = asNodes(value, start.kind === 'variable' ? `A path from $${start.name}` : 'A path');
    return after(filterAll(nodes, predicates, focus), (kept) => walk(kept, steps, focus));
  });
}

function costOf(value: Value): number {
  return typeof value === 'string' ? value.length / CHARACTERS_IN_A_STEP : isNodes(value) ? value.length : 1;
}

function callFunction({ name, args }: Of<'call'>, focus: Focus): Awaitable<Value> {
  const known = focus.scope.functions.get(name);
  if (!known) throw new TagError(`There is no XPath function ${name}().`);
  const { minArgs, maxArgs } = known;
  if (args.length < minArgs || args.length > maxArgs) {
    const range = minArgs === maxArgs ? minArgs : maxArgs > 99 ? `at least ${minArgs}` : `${minArgs} to ${maxArgs}`;
    throw new TagError(
      `${name}() takes ${range} ${/\b1$/.test(`${range}`) ? 'argument' : 'arguments'}, not ${args.length}.`,
    );
  }
  const called = after(
    mapInTurn(args, (arg) => evaluate(arg, focus)),
    (values) => known.call(values, focus),
  );
  return after(called, (value) => {
    if (typeof value === 'string') withinOutputLimit(value.length);
    return after(focus.scope.spend(costOf(value)), () => value);
  });
}

function combine(expression: Expression, left: Value, right: Value, { scope }: Focus): Awaitable<Value> {
  if (expression.kind === 'operation') {
    const pairs = (isNodes(left) ? left.length : 1) * (isNodes(right) ? right.length : 1);
    return after(scope.spend(pairs), () => operate(expression.operator, left, right));
  }
  const all = new Set([...asNodes(left, '"|"'), ...asNodes(right, '"|"')]);
  return after(scope.spend(all.size), () => [...all].sort(documentOrder));
}

export function evaluate(expression: Expression, focus: Focus): Awaitable<Value> {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'variable': {
      const value = focus.scope.variables.get(expression.name);
      if (value === undefined) throw new TagError(`The variable $${expression.name} is not defined.`);
      return value;
    }
    case 'call':
      return callFunction(expression, focus);
    case 'path':
      return evaluatePath(expression, focus);
    case 'negation':
      return after(evaluate(expression.of, focus), (value) => -asNumber(value));
    case 'and':
    case 'or':
      return after(evaluate(expression.left, focus), (left) =>
        asBoolean(left) === (expression.kind === 'or')
          ? asBoolean(left)
          : after(evaluate(expression.right, focus), asBoolean),
      );
    default:
      return after(evaluate(expression.left, focus), (left) =>
        after(evaluate(expression.right, focus), (right) => combine(expression, left, right, focus)),
      );
  }
}
