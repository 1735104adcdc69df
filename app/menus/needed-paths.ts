import { Batch } from './batch';
import { isContains, isFolder } from './contains';
import { compileExpression } from './expressions';
import { splitList } from './lists';
import type { Contribution, Expression, MenuEnvironment, Subject } from './model';
import { fitsScope } from './scope';

const tests = new WeakMap<Contribution, Expression[]>();

function asks(expression: Expression): boolean {
  if ('operands' in expression) return expression.operands.some(asks);
  if (expression.op === 'not') return asks(expression.operand);
  return expression.op === 'objectState' && isContains(expression.name);
}

/** Its expressions that have a `contains` in them. */
function testsOf(contribution: Contribution): Expression[] {
  let found = tests.get(contribution);
  if (!found) {
    const { scope, actions } = contribution;
    const filters = scope.filters.map((filter): Expression => ({ op: 'objectState', ...filter }));
    found = [
      ...filters,
      ...[scope.visibility, ...actions.map(({ enablement }) => enablement)].flatMap((one) => one ?? []),
    ].filter(asks);
    tests.set(contribution, found);
  }
  return found;
}

/** Leaves out each part whose result is the same whatever the folder contains. */
function pathsIn(expression: Expression, batch: Batch): string[] {
  if (compileExpression(expression, true)(batch) === compileExpression(expression, false)(batch)) return [];
  if ('operands' in expression) return expression.operands.flatMap((operand) => pathsIn(operand, batch));
  if (expression.op === 'not') return pathsIn(expression.operand, batch);
  return expression.op === 'objectState' ? splitList(expression.value) : [];
}

/** For each selected object, the paths that must be looked for in it to decide the contributions that otherwise fit. */
export function neededPaths(
  contributions: readonly Contribution[],
  selection: readonly Subject[],
  environment: MenuEnvironment,
): string[][] {
  const open = contributions
    .filter((contribution) => testsOf(contribution).length > 0 && fitsScope(contribution.scope, selection, environment))
    .flatMap(testsOf);
  return selection.map((subject) => {
    if (!isFolder(subject)) return [];
    const batch = new Batch([subject], subject.context.caseSensitive, environment);
    return [...new Set(open.flatMap((expression) => pathsIn(expression, batch)))];
  });
}
