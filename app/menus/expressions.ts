import { categoryAlias, KIND, TYPE_CATEGORY } from './attributes';
import { compileContains, isContains } from './contains';
import type { Expression } from './model';
import { anyOf, compileObjectState, exact, type Test } from './object-states';

function allOf(tests: Test[]): Test {
  return (batch) => {
    let mask = batch.all;
    for (const test of tests) {
      const found = test(batch);
      if (found === 0n) return found;
      if (found !== batch.all) mask &= found;
    }
    return mask;
  };
}

/** RSE's classes of resource are told apart by type category, and its classes of subsystem by category. */
function compileCategory(category: string): Test {
  return anyOf([
    exact(category, TYPE_CATEGORY),
    exact(categoryAlias(category), TYPE_CATEGORY),
    allOf([exact('subsystem', KIND), compileObjectState('subsystemConfigurationCategory', category)]),
  ]);
}

function compileState(name: string, value: string): Test {
  const key = `${name.toLowerCase()}=${value}`;
  const test = compileObjectState(name, value);
  return (batch) => {
    if (batch.subjects.length <= 1) return test(batch);
    let mask = batch.matches.get(key);
    if (mask === undefined) {
      mask = test(batch);
      batch.matches.set(key, mask);
    }
    return mask;
  };
}

/** What is not known never hides or disables: it counts as true, and under a `not` as false. */
export function compileExpression(expression: Expression, ifUnknown = true): Test {
  const compile = (operand: Expression): Test => compileExpression(operand, ifUnknown);
  switch (expression.op) {
    case 'and':
      return allOf(expression.operands.map(compile));
    case 'or':
      return anyOf(expression.operands.map(compile));
    case 'not': {
      const test = compileExpression(expression.operand, !ifUnknown);
      return (batch) => {
        const mask = test(batch);
        return mask === 0n ? batch.all : batch.all ^ mask;
      };
    }
    case 'objectState':
      if (isContains(expression.name)) return compileContains(expression.value, ifUnknown);
      return compileState(expression.name, expression.value);
    case 'objectClass': {
      const isKind = anyOf(expression.kinds.map((kind) => exact(kind, KIND)));
      return expression.typeCategory ? allOf([isKind, compileCategory(expression.typeCategory)]) : isKind;
    }
    case 'systemProperty':
      return ({ environment, all }) => (environment.systemProperties[expression.name] === expression.value ? all : 0n);
    case 'pluginState':
      return ({ environment, all }) => {
        const state = environment.plugins[expression.id];
        return state === 'activated' || state === expression.value ? all : 0n;
      };
  }
}
