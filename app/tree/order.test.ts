import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inTreeOrder, mergeOrdered } from './order';

const resource = (name, type = 'file') => ({ name, type, absoluteName: `/${name}`, hasChildren: false });

test('names are in natural order, with folders first', () => {
  const names = [
    'a',
    'a2',
    'A10',
    'a10b',
    'a010c',
    'b',
    'é',
    'f',
    'v1.9',
    'v1.10',
    'x99999999999999999998',
    'x99999999999999999999',
  ];
  const shuffled = [...names].reverse().map((name) => resource(name));
  expect(inTreeOrder([...shuffled, resource('z', 'folder')]).map(({ name }) => name)).toEqual(['z', ...names]);
});

test('merging batch by batch gives the order of one sort', () => {
  const batches = fc.array(fc.array(fc.tuple(fc.stringMatching(/^[abAB019 .]{0,4}$/), fc.boolean())));
  fc.assert(
    fc.property(batches, (given) => {
      const all = given.map((batch) => batch.map(([name, isFolder]) => resource(name, isFolder ? 'folder' : 'file')));
      expect(all.reduce(mergeOrdered, []).map((entry) => entry.resource)).toEqual(inTreeOrder(all.flat()));
    }),
  );
});
