import { expect, test } from 'vitest';
import { explainMenu } from './explain';
import type { ActionDeclaration, Expression, Scope } from './model';
import { contribution, ENVIRONMENT, file } from './testing/subjects';

const SELECTION = [file('/A.java'), file('/B.java'), file('/c\n.txt'), file('/d.txt')];
const state = (name: string, value: string): Expression => ({ op: 'objectState', name, value });
const explain = (scope: Partial<Scope>, action: Partial<ActionDeclaration> = {}) =>
  explainMenu([contribution(scope, [{ id: 'a', ...action }])], SELECTION, ENVIRONMENT)[0];

test('an action that shows needs no reason', () => {
  expect(explain({})).toEqual({
    pluginId: 'test',
    contributionId: 'for.a',
    actionId: 'a',
    label: 'a',
    outcome: 'shown',
  });
});

test.each<[Partial<Scope>, string]>([
  [{ namefilter: '*.java' }, 'namefilter is "*.java", but name of "c\\n.txt" is "c\\n.txt".'],
  [{ systemTypes: 'Local', namefilter: 'x' }, 'systemTypes is "Local", but system type of "A.java" is "Linux".'],
  [{ subsubtypefilter: 'x' }, 'subsubtypefilter is "x", but "A.java" has no sub-subtype.'],
  [{ kinds: ['pool'] }, 'objectClass is "pool", but kind of "A.java" is "resource".'],
  [{ kinds: [], objectClass: 'a.Job' }, 'objectClass is "a.Job", but Yonder has no such objects.'],
  [{ filters: [{ name: 'name', value: 'A*' }] }, 'filter needs name = "A*", but name of "B.java" is "B.java".'],
  [
    {
      visibility: { op: 'and', operands: [state('isfile', 'true'), { op: 'not', operand: state('canread', 'true') }] },
    },
    'visibility needs (isfile = "true" and not canread = "true"), but canread of "A.java" is "true".',
  ],
])('names the rule that hides, and the first object that fails it: %j', (scope, reason) => {
  expect(explain(scope)).toMatchObject({ outcome: 'hidden', rule: reason.split(' ')[0], reason });
});

test.each<[Partial<ActionDeclaration>, string, string]>([
  [{ enablesFor: '1' }, 'enablesFor', 'enablesFor is "1", but 4 objects are selected.'],
  [{ unavailable: 'No code.' }, 'class', 'No code.'],
  [
    { enablement: { op: 'pluginState', id: 'java', value: 'installed' } },
    'enablement',
    'enablement needs plug-in "java" installed, but the plug-in "java" is not installed.',
  ],
])('names the rule that disables: %j', (action, rule, reason) => {
  expect(explain({}, action)).toMatchObject({ outcome: 'disabled', rule, reason });
});
