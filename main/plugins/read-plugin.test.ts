import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildMenu } from '../../app/menus/build-menu';
import type { Subject } from '../../app/menus/model';
import { findPlacementProblems } from '../../app/menus/placement';
import { ENVIRONMENT, file, LOCAL, outline } from '../../app/menus/testing/subjects';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { readPlugin } from './read-plugin';

const CORPUS = resolve('../shared/corpus/rse');
const folderWith = (files: Record<string, string | Uint8Array>) => writeTree(scratchFolder('plugin'), files);
const withActions = (...actions: object[]) =>
  JSON.stringify({
    id: 'acme',
    popupMenus: [{ id: 'c', actions: actions.map((action, n) => ({ id: `a${n}`, label: 'A', ...action })) }],
  });

describe('the five examples', async () => {
  const names = ['one', 'two', 'three', 'four', 'five'];
  const plugins = await Promise.all(names.map((name) => readPlugin(`main/plugins/fixtures/examples/${name}`)));
  const contributions = plugins.flatMap(({ manifest }) => manifest?.contributions ?? []);
  const menuOf = (...selection: Subject[]) => buildMenu(contributions, selection, ENVIRONMENT);
  const JAVA = file('/src/A.java', LOCAL);

  test('load together, with one warning', () => {
    expect(plugins.flatMap(({ problems }) => problems)).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('"example.four.list" is already used') },
    ]);
    expect(findPlacementProblems(contributions)).toEqual([]);
    expect(new Set(contributions.map(({ id }) => id)).size).toBe(5);
  });

  test('all show on a local Java file', () => {
    expect(outline(menuOf(JAVA))).toEqual([
      { 'Open With': ['Java Editor'] },
      { 'Browse With': ['Java Viewer'] },
      '-',
      'Inspect File or Folder',
      'Count Java Lines',
      'Check Java Style',
      { 'Java Tools': ['Sort Imports', 'Format Source'] },
      { 'Java Reports': [{ Members: ['List Fields', 'List Methods'] }] },
    ]);
  });

  test('only the first shows on other files, greyed out for two', () => {
    for (const other of [file('/src/A.java'), file('/src/a.c', LOCAL), file('/A.java/', LOCAL)]) {
      expect(menuOf(other)).toMatchObject([{ label: 'Inspect File or Folder', enabled: true }]);
      expect(menuOf(JAVA, other)).toMatchObject([{ label: 'Inspect File or Folder', enabled: false }]);
    }
  });

  test('each action says that it ran', () => {
    for (const { folder, manifest } of plugins) {
      const code = createRequire(join(folder, 'index.js'))('./index.js');
      for (const { label, class: name = '' } of manifest?.contributions[0]?.actions ?? []) {
        const run = code[name] ?? code[name.replace(/.*\./, '')];
        const context = { selection: [{ connection: 'web1', path: '/a' }], ui: { message: String } };
        expect(run(context)).toBe(`${label} ran on web1:/a`);
      }
    }
  });
});

test.each([
  [{}, 'has neither plugin.json nor plugin.xml'],
  [{ 'plugin.json/': '' }, 'is not a plain file'],
  [{ 'plugin.json': Buffer.alloc(9 << 20, ' ') }, 'larger than 8 MiB'],
  [{ 'plugin.json': Buffer.from('{"name": "é"}', 'latin1') }, 'Save it as UTF-8'],
  [{ 'plugin.xml': Buffer.from('<?xml version="1.0" encoding="x-odd"?><plugin name="é"/>', 'latin1') }, '"x-odd"'],
])('a folder that cannot be used says why, case %#', async (files, cause) => {
  const { manifest, problems } = await readPlugin(folderWith(files));
  expect(manifest).toBeUndefined();
  expect(problems).toMatchObject([{ severity: 'error', message: expect.stringContaining(cause) }]);
});

test.each<Record<string, string | Buffer>>([
  { 'Plugin.JSON': Buffer.from('\ufeff{"name": "Café"}\r\n', 'utf16le') },
  { 'plugin.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><plugin name="Café"/>', 'latin1') },
  { 'plugin.xml': '\ufeff<plugin name="%n"/>', 'plugin.properties': '\ufeffn = Café \r\n' },
  {
    'plugin.xml': '<plugin/>',
    'META-INF/MANIFEST.MF': 'Bundle-Name: %n\r\nBundle-Localization: l10n/bun\r\n dle\r\n',
    'l10n/bundle.properties': 'n=Caf\\u00e9',
  },
])('reads files as people save them, case %#', async (files) => {
  expect(await readPlugin(folderWith(files))).toMatchObject({ manifest: { name: 'Café' }, problems: [] });
});

test('plugin.properties in Latin-1 is read, with a warning', async () => {
  const files = { 'plugin.xml': '<plugin name="%n"/>', 'plugin.properties': Buffer.from('n=Café', 'latin1') };
  expect(await readPlugin(folderWith(files))).toMatchObject({
    manifest: { name: 'Café' },
    problems: [{ severity: 'warning', message: expect.stringContaining('read as Latin-1') }],
  });
});

test('an action whose code is missing is unavailable, and a command is not', async () => {
  const { manifest } = await readPlugin(folderWith({ 'plugin.json': withActions({ class: 'A' }, { command: 'ls' }) }));
  expect(manifest?.contributions[0]?.actions.map(({ unavailable }) => unavailable)).toEqual([
    'The plug-in "acme" has no "index.js", where its code would be.',
    undefined,
  ]);
});

test('a contribution id that one file repeats is counted, but only the first loads', async () => {
  const plugin = await readPlugin(folderWith({ 'plugin.json': '{"popupMenus": [{"id": "c"},\n{"id": "c"}]}' }));
  expect(plugin).toMatchObject({
    manifest: { contributions: [{ source: { line: 1 } }] },
    problems: [{ line: 2, severity: 'warning' }],
    counts: { contributions: 2 },
  });
});

test("icons are inlined, but only small images from the plug-in's own folder", async () => {
  const icons = ['icons\\a.gif', '../outside.gif', 'link.gif', 'absent.png', 'large.png', 'notes.txt'];
  const root = folderWith({
    'outside.gif': 'GIF',
    'p/plugin.json': withActions(...icons.map((icon) => ({ icon, command: 'ls' }))),
    'p/icons/a.gif': 'GIF',
    'p/large.png': Buffer.alloc(200_000),
  });
  symlinkSync('../outside.gif', join(root, 'p/link.gif'));
  const { manifest, problems } = await readPlugin(join(root, 'p'));
  expect(manifest?.contributions[0]?.actions.flatMap(({ icon }) => icon ?? [])).toEqual(['data:image/gif;base64,R0lG']);
  const causes = ['is outside', 'is outside', 'does not exist', 'larger than 128 KiB', 'is not one of'];
  expect(problems.map(({ message }) => message)).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test.runIf(existsSync(CORPUS))('real manifests load without errors, with their known counts', async () => {
  const table = readFileSync(join(CORPUS, 'SOURCES.md'), 'utf8');
  const rows = [...table.matchAll(/^\| (\S+) \|.*\| (\d+) \/ \d+ \/ (\d+), (\d+), (\d+) \|$/gm)];
  expect(rows).toHaveLength(readdirSync(join(CORPUS, 'plugin-xml')).length);
  for (const [, name = '', ...expected] of rows) {
    const { manifest, counts, problems } = await readPlugin(join(CORPUS, 'plugin-xml', name));
    const found = [
      counts.contributions,
      counts.actions,
      manifest?.propertyPages.length,
      manifest?.configurations.length,
    ];
    expect(found, name).toEqual(expected.map(Number));
    expect(
      problems.filter(({ severity }) => severity === 'error'),
      name,
    ).toEqual([]);
  }
});
