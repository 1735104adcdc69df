import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FolderTrail } from './folders';
import { classSource, frameSource } from './java';
import { LONGEST_LINE } from './model';
import { referencesIn } from './references';

const textsIn = (line: string) => referencesIn(line).map(({ start, end }) => line.slice(start, end));

test.each([
  ['message (Hello.java:2)', '(Hello.java:2)', 'Hello.java', 2],
  ['\tat a.b.C.m(C.java:7)', '(C.java:7)', 'a/b/C.java', 7],
  ['\tat app//a.b.C$1.lambda$m$0(C.java:7) ~[a.jar:?]', '(C.java:7)', 'a/b/C.java', 7],
  ['\tat shop@1.0/a.Other.<init>(C.java:7)', '(C.java:7)', 'a/C.java', 7],
  ['\tat C.m(C.java:7)', '(C.java:7)', 'C.java', 7],
  ['loaded a.b.c. (Log.java:31)', '(Log.java:31)', 'Log.java', 31],
])('the frame of %j', (text, link, path, line) => {
  expect(textsIn(text)).toEqual([link]);
  expect(frameSource(referencesIn(text)[0].target.text)).toEqual({ path, line });
});

test('a log that ends each line with its place has one link a line', () => {
  const log = 'up (A.java:1)\ndown (B.java:22)';
  expect(log.split('\n').map(textsIn)).toEqual([['(A.java:1)'], ['(B.java:22)']]);
});

test('a bad line number is matched, and refused on the click', () => {
  expect(textsIn('(A.java:x)')).toEqual(['(A.java:x)']);
  expect(() => frameSource('(A.java:x)')).toThrow('"x" is not a line number');
});

test.each(['', 'Exception in thread "main" ', 'Caused by: '])('an exception after %j is a link', (lead) => {
  expect(textsIn(`${lead}a.b.C$BadException: no`)).toEqual(['a.b.C$BadException']);
  expect(classSource('a.b.C$BadException')).toBe('a/b/C.java');
});

test.each([
  'Hello.java:2',
  '(Hello.java)',
  '(Hello.java: 2)',
  '(a/B.java:3)',
  'at 12:30:45',
  '2024-01-02T12:30:45Z',
  '[10/Oct/2024:13:55:36 +0000]',
  'http://web1.example:8080/a',
  '127.0.0.1:22: refused',
  'db.example.com:5432',
  'localhost:3000',
  'File "<stdin>", line 1',
  'a.c:0',
])('%j has no link', (line) => expect(textsIn(line)).toEqual([]));

test.each([
  ['my dir/é (1).c:3:4: error: no', { path: 'my dir/é (1).c', line: 3, column: 4 }],
  ['C:\\src\\a.c:3:4: warning: no', { path: 'C:\\src\\a.c', line: 3, column: 4 }],
  ['In file included from a.h:2,', { path: 'a.h', line: 2 }],
  ['make: *** [Makefile:2: all] Error 1', { path: 'Makefile', line: 2 }],
  ['hosts:7:127.0.0.1 web', { path: 'hosts', line: 7 }],
  ['    at run (/srv/a.js:10:3)', { path: '/srv/a.js', line: 10, column: 3 }],
  ['[ERROR] /src/A.java:[3,9] no', { path: '/src/A.java', line: 3, column: 9 }],
])('%j names a place', (line, place) => {
  expect(referencesIn(line).map(({ target }) => target)).toEqual([{ kind: 'file', ...place }]);
});

test('any place is found again, and links never overlap', () => {
  const [name, number] = [fc.stringMatching(/^[a-z_é-]{1,8}(\/[a-z]{1,5})?\.[ch]$/), fc.integer({ min: 1, max: 1e6 })];
  fc.assert(
    fc.property(name, number, number, fc.string(), (path, line, column, rest) => {
      const found = referencesIn(`${path}:${line}:${column}: ${rest}`);
      expect(found[0].target).toEqual({ kind: 'file', path, line, column });
      expect(found.every(({ start }, at) => at === 0 || start >= found[at - 1].end)).toBe(true);
    }),
  );
});

test.each(['a', 'a.', 'a:1', '(', '(A.java:', 'File "', ' ', '/'])(
  'a huge line of %j is read only at its start',
  (unit) => {
    expect(referencesIn(`${unit.repeat(1e6)} a.c:1`).filter(({ end }) => end > LONGEST_LINE)).toEqual([]);
  },
);

test('a parallel make leaves its folders in any order', () => {
  const trail = new FolderTrail('/p');
  for (const line of ["make[1]: Entering directory '/p/a'", "gmake[1]: Entering directory `/p/b'"]) trail.read(line);
  expect(trail.candidates).toEqual(['/p/b', '/p/a', '/p']);
  trail.read("make[1]: Leaving directory '/p/a'");
  expect(trail.candidates).toEqual(['/p/b', '/p', '/p/a']);
});
