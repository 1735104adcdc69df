import { expect, test } from 'vitest';
import { Finder, MOST_SHOWN, parseWanted } from './finder';

test.each([
  ['main.ts', { name: 'main.ts', folder: '' }],
  [' main.ts:12', { name: 'main.ts', folder: '', at: { line: 12 } }],
  ['./Src/a/main.ts:12:5', { name: 'main.ts', folder: 'src/a', at: { line: 12, column: 5 } }],
  ['main.ts:', { name: 'main.ts', folder: '' }],
  ['a:b ', { name: 'a:b ', folder: '' }],
])('%j is read', (typed, wanted) => {
  expect(parseWanted(typed)).toEqual(wanted);
});

test('the closest name comes first, and a recent file before its like', () => {
  const order = ['/z/main', '/main.ts', '/a/b/main.ts', '/node_modules/main.c', '/mainframe', '/domain'];
  const finder = new Finder();
  finder.add('c', ['/other', ...order].reverse());
  const paths = (typed: string, recent = '') =>
    finder.find(parseWanted(typed), [{ connection: 'c', path: recent }]).best.map(({ path }) => path);
  expect(paths('main')).toEqual(order);
  expect(paths('main.t', '/a/b/main.ts')).toEqual(['/a/b/main.ts', '/main.ts']);
  expect(paths('B/main')).toEqual(['/a/b/main.ts']);
  expect(paths('main<')).toEqual(['/z/main']);
});

test('of 100,000 names the best are kept, wherever they stand', () => {
  const finder = new Finder();
  finder.add(
    'c',
    Array.from({ length: 100_000 }, (_, index) => `/f${99_999 - index}`),
  );
  const { best, count } = finder.find(parseWanted('f'), []);
  expect(count).toBe(100_000);
  expect(best.map(({ path }) => path)).toEqual(Array.from({ length: MOST_SHOWN }, (_, index) => `/f${index}`));
});
