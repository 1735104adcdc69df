import { expect, test } from 'vitest';
import type { Field } from '../api/types/ui';
import { disabledAmong, missingValues } from './values';

const FIELDS: Field[] = [
  { id: 'c', type: 'text', label: 'C', required: true, enabledWhen: { field: 'b', is: [true] } },
  { id: 'b', type: 'checkbox', label: 'B', enabledWhen: { field: 'a', is: [true] } },
  { id: 'a', type: 'checkbox', label: 'A' },
];

test.each([
  [{ a: true, b: true }, [], []],
  [{ a: true, b: false }, [], ['c']],
  [{ a: false, b: true }, [], ['b', 'c']],
  [{ a: true, b: true }, ['a'], ['a', 'b', 'c']],
])('with %j and %j given, %j are greyed out', (values, given, expected) => {
  expect([...disabledAmong(FIELDS, values, given)].sort()).toEqual(expected);
});

test('a field that is greyed out is not required', () => {
  expect(missingValues(FIELDS, { a: true, b: true })).toEqual({ c: 'C is required.' });
  expect(missingValues(FIELDS, { a: false, b: true })).toEqual({});
});
