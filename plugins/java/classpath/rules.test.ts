import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isExcluded } from './patterns';
import { isOverlappingRoots, validateClasspath } from './rules';

const source = (path: string, more = {}) => ({ kind: 'source', path, ...more });
const library = (path: string) => ({ kind: 'library', path });
const [BIN, SRC] = ['/P/bin', source('/P/src')];

test.each([
  ['a source', [SRC], BIN],
  ['one path twice', [SRC, library('/P/src/')], BIN, '"/P/src/" is on the classpath twice.'],
  ['no output', [SRC], null, 'no output folder'],
  ['a relative output', [SRC], 'bin', 'must be an absolute path'],
  ['an output elsewhere', [SRC], '/Q/bin', 'outside the project'],
  ['an output in a namesake', [SRC], '/PP/bin', 'outside the project'],
  ['no output of its own', [source('/P/src', { output: null })], BIN],
  ['its own output elsewhere', [source('/P/src', { output: '/Q/bin' })], BIN, 'outside the project'],
  ['the project itself', [{ kind: 'project', path: '/P' }], BIN, 'itself'],
  ['another project', [SRC, { kind: 'project', path: '/Q' }], BIN],
  ['a source as the output, with a jar', [SRC, library('/P/src/a.jar')], '/P/src'],
  ['its own output is a library', [source('/P/src', { output: '/P/lib' }), library('/P/lib')], BIN, 'also a library'],
  ['its own output is another source', [source('/P/a', { output: '/P/src' }), SRC], BIN, 'also a source folder'],
  ['the output is one of two sources', [source('/P/a'), SRC], '/P/src', 'also a source folder'],
  ['a source in a source', [SRC, source('/P/src/gen')], BIN, 'exclude "gen/"'],
  ['a library folder in a source', [SRC, library('/P/src/gen')], BIN, 'exclude "gen/"'],
  ['an excluded source', [source('/P/src', { excluding: ['gen/'] }), source('/P/src/gen')], BIN],
  ['an excluded library folder', [source('/P/src', { excluding: ['gen/'] }), library('/P/src/gen')], BIN],
  ['the project as the source', [source('/P')], BIN],
  ['the output in a source', [SRC], '/P/src/bin', 'exclude "bin/"'],
  ['an excluded output', [source('/P/src', { excluding: ['bin/'] })], '/P/src/bin'],
  ['a source in the output', [source('/P/bin/src')], BIN, 'is inside the output folder'],
  ['an output in the output', [SRC, source('/P/test', { output: '/P/bin/test' })], BIN, 'inside the output folder'],
  ["outputs in an unused one, as Gradle's", [source('/P/src', { output: '/P/bin/main' })], BIN],
  ['unbound names', [SRC, { kind: 'variable', path: 'P/src/a' }, { kind: 'container', path: 'P/bin' }], BIN],
])('%s', (_name, entries, output, problem = undefined) => {
  const expected = problem ? [{ severity: 'error', message: expect.stringContaining(problem) }] : [];
  expect(validateClasspath('/P', entries, output)).toMatchObject(expected);
});

test.each([
  ['/P/src', '/P/src', true],
  ['/P/src', '/P/src/gen', true],
  ['/P/src/gen', '/P', true],
  ['/P/src', '/P/src2', false],
  ['/P/src', '/P/src/a.jar', false],
  ['/P/a.jar', '/P/a.jar', true],
])('%s and %s overlap: %s', (a, b, expected) => {
  expect([isOverlappingRoots(a, b), isOverlappingRoots(b, a)]).toEqual([expected, expected]);
});

test.each([
  [{ excluding: ['**/g?n/'] }, true],
  [{ excluding: ['a/'] }, true],
  [{ excluding: ['**'] }, true],
  [{ excluding: ['a/gen/*'] }, true],
  [{ excluding: ['a/gen'] }, false],
  [{ excluding: ['gen/', '**/*.java'] }, false],
  [{ including: ['b/', 'a/B.java'] }, true],
  [{ including: ['**/*.java'] }, false],
  [{ including: ['a/'] }, false],
])('%j leaves out a/gen: %s', (patterns, expected) => {
  expect(isExcluded(patterns, ['a', 'gen'])).toBe(expected);
});

test('a pattern fits as its regular expression does', () => {
  const word = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(word('ab*?'), word('ab'), (pattern, name) => {
      const expression = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('?', '.')}$`);
      expect(isExcluded({ excluding: [`${pattern}/`] }, [name])).toBe(expression.test(name));
    }),
    { seed: 10, numRuns: 500 },
  );
});
