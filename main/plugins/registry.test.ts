import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { checkPlugin } from './registry';
import { probe, registryWith, writeFiles } from './runtime/testing/registry';

const COUNTER = 'let calls = 0; exports.count = () => ++calls;';
const NO_SETTINGS = { folders: [], disabled: [] };

function menu(id: string, action = {}) {
  return { id, actions: [{ id: `${id}.action`, label: 'Do', class: 'count', ...action }] };
}

function plugin(folder: string, manifest = {}, code = COUNTER) {
  const id = folder.split('/').at(-1);
  return {
    [`${folder}/plugin.json`]: { id, popupMenus: [menu(`${id}.menu`)], ...manifest },
    [`${folder}/index.js`]: code,
  };
}

function builtin(load = async () => ({ count: () => 7 })) {
  return { manifest: { id: 'core', popupMenus: [menu('core.menu')] }, load: vi.fn(load) };
}

const count = async (registry, id: string) => (await registry.resolve(id, 'count'))();

describe('loading', () => {
  it('reads built-in, bundled, user and named plug-ins in this order, and runs no code', async () => {
    const core = builtin();
    const code = "require('fs').writeFileSync(__dirname + '/ran', '')";
    const files = { ...plugin('user/b'), ...plugin('user/a', {}, code), ...plugin('bundled/z'), ...plugin('extra/e') };
    const litter = { 'user/notes.txt': '', 'user/.git/config': '' };
    const { registry, root } = await registryWith({ ...files, ...litter }, { builtins: [core] });
    symlinkSync(join(root, 'user/a'), join(root, 'link'));
    await registry.load({ folders: [join(root, 'extra/e'), join(root, 'link')], disabled: [] });
    expect(registry.catalog.plugins.map(({ id, origin, state }) => `${id} ${origin} ${state}`)).toEqual([
      'core builtin installed',
      'z bundled installed',
      'a user installed',
      'b user installed',
      'e user installed',
    ]);
    expect(registry.catalog.contributions).toHaveLength(5);
    expect(core.load).not.toHaveBeenCalled();
    expect(existsSync(join(root, 'user/a/ran'))).toBe(false);
  });

  it('lists a bad manifest with its line, beside the good ones', async () => {
    const { registry, info } = await registryWith({ 'user/bad/plugin.json': '{\n"id": }', ...plugin('user/good') });
    expect(info('bad')).toMatchObject({ state: 'failed', problems: [{ line: 2, severity: 'error' }] });
    await expect(count(registry, 'bad')).rejects.toThrow(/"bad" can't be loaded: This is not valid JSON/);
    expect(await count(registry, 'good')).toBe(1);
  });

  it('sorts configurations by priority', async () => {
    const configuration = (id: string, priority: number) => ({
      subsystemConfigurations: [{ id, name: id, class: 'count', priority }],
    });
    const files = { ...plugin('user/a', configuration('late', 9)), ...plugin('user/b', configuration('early', 1)) };
    const { registry } = await registryWith(files);
    expect(registry.catalog.configurations.map(({ id }) => id)).toEqual(['early', 'late']);
  });
});

describe('plug-ins beside each other', () => {
  it.each([
    ['popupMenus', 'contributions', menu('same')],
    ['propertyPages', 'propertyPages', { id: 'same', name: 'Page', class: 'count' }],
    ['subsystemConfigurations', 'configurations', { id: 'same', name: 'Things', class: 'count' }],
    ['systemTypes', 'systemTypes', { id: 'same' }],
  ])('refuses the later of two %s with one id, until the first is disabled', async (key, list, entry) => {
    const files = { ...plugin('user/a', { [key]: [entry] }), ...plugin('user/b', { [key]: [entry] }) };
    const { registry, root, info } = await registryWith(files);
    expect(registry.catalog[list]).toMatchObject([{ pluginId: 'a' }]);
    expect(info('b').problems).toMatchObject([{ severity: 'error' }]);
    for (const id of ['a', 'b']) expect(info('b').problems[0].message).toContain(join(root, 'user', id, 'plugin.json'));
    await registry.load({ folders: [], disabled: ['a'] });
    expect(registry.catalog[list]).toMatchObject([{ pluginId: 'b' }]);
    expect(info('b').problems).toEqual([]);
  });

  it('refuses the later of two plug-ins with one id', async () => {
    const { registry } = await registryWith({ ...plugin('user/a'), ...plugin('user/b', { id: 'a' }, 'throw 1') });
    const message = expect.stringMatching(/b.plugin\.json.*a.plugin\.json/);
    expect(registry.catalog.plugins).toMatchObject([{ problems: [] }, { state: 'failed', problems: [{ message }] }]);
    expect(await count(registry, 'a')).toBe(1);
  });

  it('warns once of each group, submenu and extension point that nobody declares', async () => {
    const { info, registry } = await registryWith({
      ...plugin('user/a', {
        popupMenus: [menu('m', { menubarPath: 'theirs/top' }), menu('n', { menubarPath: 'nowhere' })],
        extensions: { 'b.tools': [{ n: 1 }], 'b.tols': [{}, {}], bare: [{}] },
      }),
      ...plugin('user/b', {
        popupMenus: [{ id: 'o', menus: [{ id: 'theirs', label: 'Theirs', separators: ['top'] }] }],
        extensionPoints: [{ id: 'tools' }],
      }),
    });
    expect(info('a').problems.map(({ message }) => message)).toEqual([
      expect.stringContaining('"nowhere"'),
      expect.stringMatching(/"b.tols".*Did you mean "b.tools"/),
      expect.stringContaining('"bare"'),
    ]);
    expect(registry.catalog.extensions[0]).toMatchObject({ point: 'b.tools', pluginId: 'a', data: { n: 1 } });
  });
});

describe('resolve', () => {
  it('prefers the full name, and makes one instance of a class', async () => {
    const { registry, info } = await probe(`module.exports = { 'a.B': 'full', B: 'last', C: class { n = 1 } };`);
    expect([await registry.resolve('p', 'a.B'), await registry.resolve('p', 'x.B')]).toEqual(['full', 'last']);
    expect(await registry.resolve('p', 'C')).toEqual({ n: 1 });
    expect(await registry.resolve('p', 'C')).toBe(await registry.resolve('p', 'C'));
    expect(info('p').state).toBe('activated');
    await expect(registry.resolve('p', 'toString')).rejects.toMatchObject({ code: 'plugin' });
    await expect(registry.resolve('q', 'C')).rejects.toThrow('There is no plug-in "q".');
  });

  it('gives the very exports of a built-in plug-in, which is loaded once and stays', async () => {
    const exports = { count: () => 7 };
    const core = builtin(async () => exports);
    const { registry, stopped } = await registryWith({}, { builtins: [core] });
    expect(await registry.resolve('core', 'count')).toBe(exports.count);
    await registry.load({ folders: [], disabled: ['core'] });
    await registry.reload();
    expect([await count(registry, 'core'), core.load.mock.calls.length, stopped]).toEqual([7, 1, []]);
  });

  it('makes an action unavailable when its class is missing, until a reload', async () => {
    const { registry } = await registryWith(
      plugin('user/a', { popupMenus: [menu('m', { class: 'x.Gone' }), menu('n')] }),
    );
    const before = registry.catalog;
    const message = 'The plug-in "a" has no export named "x.Gone" or "Gone".';
    await expect(registry.resolve('a', 'x.Gone')).rejects.toMatchObject({ code: 'plugin', message });
    const [marked, other] = registry.catalog.contributions;
    expect(marked.actions[0].unavailable).toBe(message);
    expect(other).toBe(before.contributions[1]);
    registry.report('a', 'Something else.');
    expect(registry.catalog.contributions[0]).toBe(marked);
    await registry.reload('a');
    expect(registry.catalog.contributions[0]).toBe(before.contributions[0]);
  });

  it.each([
    ['\n\nexports.count = (;', /can't be loaded: .*index.js:3: Unexpected token/],
    ['\n\nthrow new Error("Bad start.");', /can't be loaded: Bad start\.$/],
    ['\n\nrequire("left-out");', /can't be loaded: Cannot find module 'left-out'$/],
  ])('names the line of code that fails to load, and tries again: %j', async (code, message) => {
    const { registry, info, root } = await probe(code);
    await expect(count(registry, 'p')).rejects.toThrow(message);
    expect(info('p')).toMatchObject({ state: 'failed', problems: [{ file: join(root, 'user/p/index.js'), line: 3 }] });
    writeFiles(root, { 'user/p/index.js': COUNTER });
    expect(await count(registry, 'p')).toBe(1);
  });

  it('reports a constructor that throws', async () => {
    const { registry } = await probe('exports.C = class { constructor() { throw new Error("No."); } };');
    await expect(registry.resolve('p', 'C')).rejects.toThrow('The plug-in "Probe" could not make its "C": No.');
  });
});

describe('changes', () => {
  it('leaves unchanged plug-ins running, and ends a disabled or removed one', async () => {
    const files = { ...plugin('user/a'), ...plugin('user/b'), ...plugin('user/c') };
    const { registry, root, stopped, info } = await registryWith(files);
    const old = await registry.resolve('b', 'count');
    await Promise.all([count(registry, 'a'), count(registry, 'c')]);
    const [contribution] = registry.catalog.contributions;
    rmSync(join(root, 'user/c'), { recursive: true });
    await registry.load({ folders: [], disabled: ['b'] });
    expect(stopped).toEqual(['b', 'c']);
    expect(info('b').state).toBe('disabled');
    expect(registry.catalog.contributions).toHaveLength(1);
    expect(registry.catalog.contributions[0]).toBe(contribution);
    await expect(old()).rejects.toThrow('The plug-in "b" was disabled.');
    await expect(count(registry, 'b')).rejects.toThrow('The plug-in "b" is disabled.');
    await registry.load(NO_SETTINGS);
    expect([await count(registry, 'a'), await count(registry, 'b')]).toEqual([2, 1]);
  });

  it('reloads manifest and code, also by way of a broken manifest', async () => {
    const { registry, root, stopped, info } = await registryWith(plugin('user/folder', { id: 'a' }));
    await count(registry, 'a');
    writeFiles(root, { 'user/folder/plugin.json': '{' });
    await registry.reload('a');
    expect([stopped, info('a').state]).toEqual([['a'], 'failed']);
    writeFiles(root, plugin('user/folder', { id: 'a', name: 'New' }, 'exports.count = () => "new";'));
    await registry.reload('a');
    expect([info('a').name, await count(registry, 'a')]).toEqual(['New', 'new']);
  });

  it('keeps the latest run-time problems, each once, and tells its listeners', async () => {
    const { registry, info } = await probe('');
    const listener = vi.fn();
    const stop = registry.onChange(listener);
    const before = registry.catalog;
    registry.report('p', 'First.');
    stop();
    for (let n = 0; n < 200; n++) registry.report('p', `Problem ${n >> 1}.`);
    expect(listener).toHaveBeenCalledOnce();
    expect(before.plugins[0].problems).toEqual([]);
    expect(info('p').problems.map(({ message }) => message)).toEqual(
      Array.from({ length: 50 }, (_, n) => `Problem ${n + 50}.`),
    );
  });

  it('starts nothing once disposed', async () => {
    const { registry } = await probe(COUNTER);
    const starting = count(registry, 'p').catch((error) => error.message);
    await registry.dispose();
    expect(await starting).toBe('The plug-in "Probe" was shut down.');
    await expect(count(registry, 'p')).rejects.toThrow('was shut down');
  });
});

it('reads help pages only from inside the folder', async () => {
  const page = Buffer.from('\ufeff# Hello', 'utf16le');
  const { registry } = await registryWith({ ...plugin('user/a'), 'user/a/help/x.y.md': page, 'user/secret.md': '' });
  expect(await registry.readHelp('a', 'x.y')).toBe('# Hello');
  expect(await registry.readHelp('a', 'none')).toBeUndefined();
  await expect(registry.readHelp('a', '../../secret')).rejects.toMatchObject({ code: 'denied' });
});

describe('checkPlugin', () => {
  it('finds clashes with other plug-ins, but not with itself or its installed version', async () => {
    const { registry, root } = await registryWith({
      ...plugin('user/a'),
      ...plugin('next/a'),
      ...plugin('next/b', { popupMenus: [menu('a.menu')] }),
    });
    const clean = { contributions: 1, actions: 1, problems: [] };
    expect(await checkPlugin(join(root, 'user/a'), registry)).toEqual(clean);
    expect(await checkPlugin(join(root, 'next/a'), registry)).toEqual(clean);
    expect(await checkPlugin(join(root, 'next/b'))).toEqual(clean);
    expect((await checkPlugin(join(root, 'next/b'), registry)).problems).toMatchObject([
      { severity: 'error', line: 4 },
    ]);
  });
});
