import { expect, test } from 'vitest';
import type { Expression, Subject } from './model';
import { neededPaths } from './needed-paths';
import { fitsScope } from './scope';
import { contribution, ENVIRONMENT, file } from './testing/subjects';

const state = (name: string, value: string): Expression => ({ op: 'objectState', name, value });
const HAS = state('Contains', 'a, b/c');
const folder = (contains?: Subject['contains']): Subject => ({ ...file('/x/'), contains });

test.each<[string, Subject[], boolean, boolean]>([
  ['one of them', [folder({ a: false, 'b/c': true })], true, false],
  ['none', [folder({ a: false, 'b/c': false })], false, true],
  ['no answer', [folder()], true, true],
  ['half an answer', [folder({ a: false })], true, true],
  ['a file', [file('/x')], false, true],
  ['folders that differ', [folder({ a: true }), folder({ a: false, 'b/c': false })], false, false],
  ['a supplied state', [{ ...file('/x'), typeCategory: 'jobs', states: { contains: 'a, b/c' } }], true, false],
])('contains, and its negation, with %s', (_name, selection, ...expected) => {
  const fits = (visibility: Expression) => fitsScope(contribution({ visibility }).scope, selection, ENVIRONMENT);
  expect([fits(HAS), fits({ op: 'not', operand: HAS })]).toEqual(expected);
});

test('only paths that can change the menu are needed', () => {
  const named = (op: 'and' | 'or', name: string, path: string) =>
    contribution({ visibility: { op, operands: [state('name', name), state('contains', path)] } });
  const contributions = [
    contribution({ visibility: { op: 'not', operand: HAS } }),
    contribution({ filters: [{ name: 'contains', value: 'a, filter' }] }),
    contribution({}, [{ id: 'a', enablement: state('contains', 'enablement') }]),
    contribution({ systemTypes: 'windows', visibility: state('contains', 'unfit') }),
    named('and', 'y', 'unfit'),
    named('or', 'x', 'decided'),
  ];
  expect(neededPaths(contributions, [folder()], ENVIRONMENT)).toEqual([['a', 'b/c', 'filter', 'enablement']]);
  expect(neededPaths(contributions, [file('/x')], ENVIRONMENT)).toEqual([[]]);
});
