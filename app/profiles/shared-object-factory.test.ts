import { beforeEach, describe, expect, test, vi } from 'vitest';
import { getDefault, SharedObjectCreateException, SharedObjectFactory } from './shared-object-factory';

const CLASS = 'org.eclipse.ecf.tests.provider.TestSharedObjectInstantiator';
const NAME = 'ecf.test.sharedobjectfactory';
const echo = (description, args) => ({ description, args });
const described = (name, createInstance = echo) => ({
  name,
  description: '',
  properties: {},
  instantiator: { createInstance },
});
const declared = (more = {}) => ({ pluginId: 'a', name: NAME, class: CLASS, description: '', properties: {}, ...more });
const failure = (words, more = {}) => ({
  name: 'SharedObjectCreateException',
  message: expect.stringContaining(words),
  ...more,
});

let factory: SharedObjectFactory;
beforeEach(() => {
  factory = new SharedObjectFactory();
});

test('there is one default, and it starts with our own types', async () => {
  expect(getDefault()).toBe(SharedObjectFactory.getDefault());
  const types = ['yonder.connection', 'yonder.filterPool', 'yonder.filter', 'yonder.poolReference'];
  expect(factory.getDescriptions().map(({ name }) => name)).toEqual(types);
  const data = { name: 'Logs', family: 'files' };
  expect(await factory.createSharedObject('yonder.filterPool', [data])).toEqual(data);
  await expect(factory.createSharedObject('yonder.filter', [data])).rejects.toMatchObject(failure('parent is missing'));
});

describe('descriptions', () => {
  test('the second of a name replaces the first', async () => {
    const [a, b] = [described('x', () => 'A'), described('x', () => 'B')];
    expect([factory.addDescription(a), factory.addDescription(b)]).toEqual([null, a]);
    expect(factory.getDescriptions().slice(4)).toEqual([b]);
    expect(await factory.createSharedObject('x')).toBe('B');
    expect([factory.containsDescription(a), factory.getDescriptionByName('X')]).toEqual([true, null]);
    expect([factory.removeDescription(a), factory.removeDescription(b)]).toEqual([b, null]);
    await expect(factory.createSharedObject(b)).rejects.toMatchObject(failure('"x"'));
  });

  test('null changes nothing, nor does emptying the list', async () => {
    expect([factory.addDescription(null), factory.removeDescription(null)]).toEqual([null, null]);
    expect([factory.containsDescription(null), factory.getDescriptionByName(null)]).toEqual([false, null]);
    factory.getDescriptions().length = 0;
    expect(factory.getDescriptions()).toHaveLength(4);
    await expect(factory.createSharedObject(null)).rejects.toMatchObject(failure('needs a description'));
  });
});

describe('creating', () => {
  test('the registered instantiator runs each time, with the description and arguments of the caller', async () => {
    const createInstance = vi.fn(echo);
    factory.addDescription(described('foosharedobject', createInstance));
    const mine = described('foosharedobject', () => 'not this');
    expect((await factory.createSharedObject('foosharedobject', ['hello'])).args).toEqual(['hello']);
    expect((await factory.createSharedObject(mine)).description).toBe(mine);
    expect(createInstance).toHaveBeenCalledTimes(2);
  });

  test('every failure is a SharedObjectCreateException', async () => {
    const [own, cause] = [new SharedObjectCreateException('No.'), new TypeError('Oops.')];
    factory.addDescription(described('own', () => Promise.reject(own)));
    factory.addDescription(described('other', () => Promise.reject(cause)));
    factory.addDescription(described('null', () => null));
    factory.addDescription({ name: 'bare', description: '', properties: {} });
    await expect(factory.createSharedObject('own')).rejects.toBe(own);
    await expect(factory.createSharedObject('other')).rejects.toMatchObject(failure('Oops.', { cause }));
    await expect(factory.createSharedObject('null')).rejects.toMatchObject(failure('returned nothing'));
    await expect(factory.createSharedObject('bare')).rejects.toMatchObject(failure('no instantiator'));
  });
});

describe('contributions', () => {
  class Instantiator {
    createInstance(description, args) {
      return echo(description, args);
    }
  }

  test.each([echo, { createInstance: echo }, Instantiator])('load once, on first use (%#)', async (exported) => {
    const load = vi.fn(async () => exported);
    factory.setContributions([declared()], load);
    expect(load).not.toHaveBeenCalled();
    expect((await factory.createSharedObject(NAME)).args).toBeNull();
    await factory.createSharedObject(NAME);
    expect(load.mock.calls).toEqual([['a', CLASS]]);
  });

  test('the name defaults to the class, and a pair with an empty half is dropped', () => {
    factory.setContributions([declared({ name: '', properties: { a: '1', b: '', '': '2' } })], vi.fn());
    expect(factory.getDescriptionByName(CLASS)).toEqual({ name: CLASS, description: '', properties: { a: '1' } });
  });

  test('the first of a name wins, and the rest still load', async () => {
    const all = [declared(), declared({ pluginId: 'b' }), declared({ name: 'yonder.filter' }), declared({ name: 'z' })];
    expect(factory.setContributions(all, async (pluginId) => () => pluginId)).toEqual([
      `The shared object "${NAME}" of the plug-in "b" is refused: the plug-in "a" has that name (code 2001).`,
      'The shared object "yonder.filter" of the plug-in "a" is refused: that name is already registered (code 2001).',
    ]);
    expect([await factory.createSharedObject(NAME), await factory.createSharedObject('z')]).toEqual(['a', 'a']);
  });

  test('a class that fails to load is tried again', async () => {
    const cause = new Error('No such export.');
    factory.setContributions([declared()], vi.fn(async () => echo).mockRejectedValueOnce(cause));
    await expect(factory.createSharedObject(NAME)).rejects.toMatchObject(failure('No such export.', { cause }));
    expect((await factory.createSharedObject(NAME)).description.name).toBe(NAME);
  });

  test('they go with their plug-in, and what code has added stays', () => {
    factory.setContributions([declared()], vi.fn());
    factory.addDescription(described('mine'));
    factory.setContributions([], vi.fn());
    expect(factory.getDescriptions().slice(4)).toEqual([described('mine')]);
  });
});
