import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultPoolId, parsePoolId, privatePoolId } from './ids';
import { freeName, nameProblem } from './names';

test.each([
  ['  ', 'Enter a name.'],
  ['x'.repeat(201), 'A name can have at most 200 characters.'],
  ['a\nb', 'The name "a\\nb" has a control character.'],
  [' LOGS ', 'The name "Logs" is already in use.'],
  ['Logs/2026 <b>', undefined],
])('the name %j', (name, problem) => {
  expect(nameProblem(name, ['Logs'])).toBe(problem);
});

test('a free name is numbered, and stays a valid name', () => {
  expect(freeName('a', (name) => ['a', 'a (2)'].includes(name))).toBe('a (3)');
  expect(freeName('a', (name) => ['a', 'a (copy)'].includes(name), 'copy')).toBe('a (copy 2)');
  const long = '😀'.repeat(100);
  const copy = freeName(long, (name) => name === long, 'copy');
  expect(nameProblem(copy, [long])).toBeUndefined();
});

test('the id of a default or private pool gives back its family and connection', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ':', '%', '3A', '25'), minLength: 1 });
  fc.assert(
    fc.property(text, text, (family, owner) => {
      expect(parsePoolId(privatePoolId(owner, family))).toEqual({ family, owner });
      expect(parsePoolId(defaultPoolId(family))).toEqual({ family });
    }),
  );
});
