import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkPlugin } from '../registry';
import { registryWith, temporaryFolder, writeFiles } from '../runtime/testing/registry';
import { createPlugin } from '.';

const PROJECT = join(__dirname, '../../..');
const SOURCES = {
  templateFolder: join(PROJECT, 'resources/plugin-template'),
  apiFolder: join(PROJECT, 'app/api'),
  schemaFile: join(PROJECT, 'resources/plugin.schema.json'),
};

it('writes a plug-in whose action runs with no build', async () => {
  const { registry, root, info } = await registryWith({});
  const folder = join(root, 'user/My Tools (new)');
  const files = await createPlugin(folder, SOURCES);
  expect(files).toEqual(expect.arrayContaining(['.gitignore', 'yonder/index.d.ts'].map((name) => join(folder, name))));
  expect(await checkPlugin(folder)).toEqual({ contributions: 1, actions: 1, problems: [] });
  await registry.reload();
  expect(info('My-Tools-new').name).toBe('My Tools (new)');

  const [{ pluginId, actions }] = registry.catalog.contributions;
  const messages = [];
  await (await registry.resolve(pluginId, actions[0].class))({
    selection: [{ name: 'a', path: '/a', connection: 'Local' }],
    remote: () => ({ files: { stat: () => ({ type: 'file', size: 3 }) } }),
    ui: { message: (text) => void messages.push(text) },
  });
  expect(messages).toEqual(['a: 3 bytes']);
  expect(await registry.readHelp(pluginId, actions[0].helpContextId)).toContain('# Show Size');
});

it('passes its own test, and ships the very script that its build makes', async () => {
  const folder = temporaryFolder();
  await createPlugin(folder, SOURCES);
  const shipped = readFileSync(join(folder, 'index.js'), 'utf8');
  symlinkSync(join(PROJECT, 'node_modules'), join(folder, 'node_modules'));
  const env = { ...process.env, npm_config_update_notifier: 'false' };
  expect(execFileSync('npm', ['test'], { cwd: folder, encoding: 'utf8', env })).toMatch(/pass 1\b/);
  expect(readFileSync(join(folder, 'index.js'), 'utf8')).toBe(shipped);
});

it.each(['Say "hi" \\ $& {{id}}', '%key', 'Größe'])('keeps the name %j', async (name) => {
  const { registry, root, info } = await registryWith({});
  await createPlugin(join(root, 'user/p'), { ...SOURCES, id: 'acme.tools', name });
  await registry.reload();
  expect(info('acme.tools')).toMatchObject({ name, problems: [] });
});

it.each(['', 'a b', '../a', '"'])('refuses the id %j', async (id) => {
  const folder = temporaryFolder();
  await expect(createPlugin(folder, { ...SOURCES, id })).rejects.toMatchObject({ code: 'invalid' });
  expect(readdirSync(folder)).toEqual([]);
});

it.each([
  ['index.ts', 'already has "index.ts"'],
  ['plugin.xml', 'already has "plugin.xml"'],
  ['yonder', 'a file is in the way'],
])('adds no file to a folder that has %s', async (name, cause) => {
  const folder = temporaryFolder();
  writeFiles(folder, { [name]: 'mine' });
  await expect(createPlugin(folder, SOURCES)).rejects.toThrow(cause);
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(files.map((entry) => entry.name)).toEqual([name]);
  expect(readFileSync(join(folder, name), 'utf8')).toBe('mine');
});
