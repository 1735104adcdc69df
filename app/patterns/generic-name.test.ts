import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileGenericName, isGeneric } from './generic-name';

test.each([
  ['*.java', 'A.java', true],
  ['*.java', 'A.JAVA', false],
  ['*a*b*', 'xaxbx', true],
  ['ab*ba', 'aba', false],
  ['?', '😀', true],
  ['%ast.PGM', '*PGM', true],
  ['%ast.PGM', '*SRVPGM', false],
  ['%%ast.PGM', '*PGM', true],
  ['[a].+', '[a].+', true],
  ['a*', 'a\nb', true],
  ['', 'a', false],
])('%s on %s is %s', (pattern, name, expected) => {
  expect(compileGenericName(pattern, true)(name)).toBe(expected);
});

test('can ignore case', () => {
  expect(compileGenericName('*.JAVA', false)('a.Java')).toBe(true);
  expect(compileGenericName('ΟΣ*', false)('ΟΣΑ')).toBe(true);
  expect(compileGenericName('?', false)('İ')).toBe(true);
});

test('only wildcards make a name generic', () => {
  expect(['a*', 'a?', 'a', '%ast.a'].map(isGeneric)).toEqual([true, true, false, false]);
});

test('agrees with a regular expression', () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  fc.assert(
    fc.property(text('abA**?😀'), text('aabA😀'), fc.boolean(), (pattern, name, caseSensitive) => {
      const expression = new RegExp(
        `^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`,
        caseSensitive ? 'u' : 'iu',
      );
      expect(compileGenericName(pattern, caseSensitive)(name)).toBe(expression.test(name));
    }),
    { numRuns: 3000 },
  );
});

test('ends on patterns that make backtracking explode', () => {
  expect(compileGenericName(`${'*a'.repeat(200)}*b*`, true)('a'.repeat(5000))).toBe(false);
  expect(compileGenericName(`${'*a?'.repeat(200)}*b*`, true)('a'.repeat(5000))).toBe(false);
});
