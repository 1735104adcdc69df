import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quoteForShell } from './quote';
import { awkwardName, bytesOf, SHELLS, shownBy } from './testing/shells';

test.each(SHELLS)('%s receives every name as its bytes', (shell) => {
  fc.assert(
    fc.property(fc.array(awkwardName, { minLength: 10, maxLength: 20 }), (names) => {
      const words = ['', ...names];
      const line = `show ${words.map((word) => quoteForShell(word, 'posix')).join(' ')}`;
      expect(shownBy(shell, line)).toEqual(words.map(bytesOf));
    }),
    { numRuns: 25 },
  );
});

test.each([
  ['a & b', '"a & b"'],
  ['C:\\a\\', '"C:\\a\\\\"'],
  ['%PATH%', '""^%"PATH"^%""'],
  ['a\\%b', '"a\\\\"^%"b"'],
  ['say "a"', '"say ""a"""'],
])('quotes %s for cmd.exe', (text, expected) => {
  expect(quoteForShell(text, 'windows')).toBe(expected);
});

test('refuses what a command line cannot carry', () => {
  expect(() => quoteForShell('a\0', 'posix')).toThrow(/can't hold "\\x00"/);
  expect(() => quoteForShell('a\ud800', 'posix')).toThrow(/can't hold/);
  expect(() => quoteForShell('a\nb', 'windows')).toThrow(/Windows command line can't hold "\\n"/);
});
