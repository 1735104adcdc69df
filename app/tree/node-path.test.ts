import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinNodePath, splitNodePath } from './node-path';

test.each([
  ['web1/Teams/All teams/', ['web1', 'Teams', 'All teams']],
  ['Local/Files/Root/\\//etc', ['Local', 'Files', 'Root', '/', 'etc']],
  ['a\\b/c\\\\/d', ['a\\b', 'c\\', 'd']],
])('%s', (path, labels) => expect(splitNodePath(path)).toEqual(labels));

test('any labels survive joining and splitting', () => {
  const labels = fc.array(fc.string({ unit: fc.constantFrom('a', '/', '\\', ' ', '\n'), minLength: 1 }));
  fc.assert(fc.property(labels, (given) => void expect(splitNodePath(joinNodePath(given))).toEqual(given)));
});
