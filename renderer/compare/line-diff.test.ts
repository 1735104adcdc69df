import { Chunk } from '@codemirror/merge';
import { Text } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffLines } from './line-diff';

function patched(a: string, b: string): string {
  let [text, at] = ['', 0];
  for (const { fromA, toA, fromB, toB } of diffLines(a, b).changes) {
    if (fromA < at) throw new Error('The changes overlap.');
    text += a.slice(at, fromA) + b.slice(fromB, toB);
    at = toA;
  }
  return text + a.slice(at);
}

const chunksOf = (a: string, b: string) =>
  Chunk.build(Text.of(a.split('\n')), Text.of(b.split('\n')), { override: (x, y) => diffLines(x, y).changes });
const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');

test('the changes turn one text into the other, and equal texts have none', () => {
  const text = fc
    .array(fc.constantFrom('a\n', 'b\n', 'c d\n', '\n', 'e', '😀', '😁\n', '}\n'), { maxLength: 40 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, (a, b) => {
      expect(patched(a, b)).toBe(b);
      expect(chunksOf(a, b).length === 0).toBe(a === b);
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test('each scattered edit of a long file is one difference', () => {
  const a = lines(50_000, (index) => `line ${index}`);
  expect(chunksOf(a, a.replace(/^line (\d*500)$/gm, 'edited $1'))).toHaveLength(50);
});

test.each([
  ['few distinct lines', lines(100_000, (index) => `${index % 2}`), lines(100_000, (index) => `${index % 3}`)],
  [
    'very many edits',
    lines(30_000, (index) => `${index}`),
    lines(30_000, (index) => (index % 4 ? `${index}` : `x${index}`)),
  ],
])('with %s it is still right, and says that it is rough', (_, a, b) => {
  expect(patched(a, b) === b).toBe(true);
  expect(diffLines(a, b).rough).toBe(true);
  expect(chunksOf(a, b).length).toBeLessThanOrEqual(2000);
});
