import { expect, test } from 'vitest';
import { wrappedLines } from './wrapped-lines';

test.each([
  ['', 1],
  ['four fiver', 1],
  ['sixsix sixsix sixsix', 3],
  [`a ${'x'.repeat(25)} four`, 4],
])('"%s" takes %i lines of ten characters', (text, lines) => {
  expect(wrappedLines(text, 10)).toBe(lines);
});
