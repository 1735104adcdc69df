import { existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { copyJson } from '../../app/profiles/json';
import { anyEdit, tryEdit } from '../../app/profiles/testing/random-edits';
import { editorOf, filter, inventoryOf, names, refusal } from '../../app/profiles/testing/workspaces';
import { emptyWorkspace } from '../../app/profiles/workspace';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Store } from './store';
import { printStore } from './store-format';
import { edit } from './testing/stores';
import { revert } from './undo';

const add = (store, name) => edit(store, (editor) => editor.addConnection({ name, host: 'h' }));
const saved = ({ workspace }) => Object.values(workspace.profiles[0].objects).map(({ data }) => data.name);

async function storeWith(name) {
  const folder = scratchFolder('data');
  const store = await Store.open(folder);
  const id = await add(store, name);
  return { folder, store, id, file: join(folder, 'store.json') };
}

test('opening writes nothing, and the first change makes a private file', async () => {
  const folder = join(scratchFolder('data'), 'new', 'yonder');
  const store = await Store.open(folder);
  expect([store.workspace, store.problems, existsSync(folder)]).toEqual([emptyWorkspace(), [], false]);
  await add(store, 'db');
  expect(readdirSync(folder).sort()).toEqual(['store.backup.json', 'store.json']);
  expect(statSync(join(folder, 'store.json')).mode & 0o777).toBe(0o600);
  expect(saved(await Store.open(folder))).toEqual(['db']);
});

test('a change that does nothing, throws or could not be read again leaves the file alone', async () => {
  const { store, file } = await storeWith('db');
  const [{ workspace }, { ino }, listener] = [store, statSync(file), vi.fn()];
  const before = copyJson(workspace);
  store.onChange(listener);
  await store.update(() => {});
  const halfDone = (editor) => ['new', 'db'].map((name) => editor.addConnection({ name, host: 'h' }));
  await expect(edit(store, halfDone)).rejects.toEqual(refusal('exists', 'db'));
  await expect(store.update((draft) => draft.profiles.push(5))).rejects.toEqual(refusal('invalid', 'profiles.1'));
  expect([statSync(file).ino, listener.mock.calls.length]).toEqual([ino, 0]);
  expect(store.workspace).toBe(workspace);
  await add(store, 'other');
  expect([workspace, listener.mock.calls.length]).toEqual([before, 1]);
});

test('a watching store follows another, also into a folder that was not there', async () => {
  const folder = join(scratchFolder('data'), 'later');
  const store = await Store.open(folder);
  store.watch();
  const changed = new Promise((resolve) => store.onChange(resolve));
  await add(await Store.open(folder), 'db');
  await changed;
  expect(saved(store)).toEqual(['db']);
  await store.close();
});

test('a store.json that is a link stays one', async () => {
  const { file } = await storeWith('db');
  const folder = scratchFolder('data');
  symlinkSync(file, join(folder, 'store.json'));
  await add(await Store.open(folder), 'linked');
  expect(lstatSync(join(folder, 'store.json')).isSymbolicLink()).toBe(true);
  expect(readFileSync(file, 'utf8')).toContain('linked');
});

describe('undo', () => {
  test('leaves what was changed since', async () => {
    const { store, id } = await storeWith('db');
    const { undo } = await store.update((draft) => {
      editorOf(draft).updateConnection(id, { user: 'ann', name: 'renamed' });
      editorOf(draft).removeFilter('default:files:Root');
      draft.preferences.disabledPlugins.push('a');
    });
    await store.update((draft) => {
      editorOf(draft).updateConnection(id, { offline: true });
      editorOf(draft).addFilter('default:files', filter('later'));
      draft.preferences.disabledPlugins.push('b');
    });
    await undo();
    const inventory = inventoryOf(store.workspace);
    expect(inventory.connection(id)).toMatchObject({ name: 'db', user: undefined, offline: true });
    expect(names(inventory.filtersIn('default:files')).sort()).toEqual(['My Home', 'Root', 'later']);
    expect(store.workspace.preferences.disabledPlugins).toEqual(['b']);
  });

  test('brings a profile back, and keeps a new one that has been filled since', async () => {
    const store = await Store.open(scratchFolder('data'));
    const added = await store.update((draft) => editorOf(draft).addProfile('Team'));
    await edit(store, (editor) => editor.addConnection({ name: 'db', host: 'h', user: 'ann' }, added.result));
    const { workspace } = store;
    await added.undo();
    await (await store.update((draft) => editorOf(draft).removeProfile(added.result))).undo();
    expect(store.workspace).toEqual(workspace);
  });

  test('of any edit gives the state before it', () => {
    fc.assert(
      fc.property(fc.array(anyEdit, { minLength: 30 }), (edits) => {
        const after = emptyWorkspace();
        editorOf(after).addProfile('Team');
        for (const one of edits) {
          const before = copyJson(after);
          tryEdit(editorOf(after), one);
          const undone = copyJson(after);
          revert(undone, before, after);
          expect(undone).toEqual(before);
        }
      }),
      { numRuns: 25 },
    );
  });
});

describe('a file edited by hand', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['a BOM and CRLF', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16LE', (text) => utf16(`\uFEFF${text}`)],
    ['UTF-16BE', (text) => utf16(`\uFEFF${text}`).swap16()],
    ['a trailing comma', (text) => text.replace('"pluginFolders": []', '$&,')],
    ['UTF-16 without a BOM', utf16],
  ])('reads the same with %s', async (_, resave) => {
    const { folder, store, file } = await storeWith('büro');
    writeFileSync(file, resave(readFileSync(file, 'utf8')));
    const again = await Store.open(folder);
    expect([again.workspace, again.problems]).toEqual([store.workspace, []]);
  });

  test('keeps unknown keys and invalid objects, and may leave out what is empty', async () => {
    const objects = { bad: { type: 'yonder.connection', data: { name: 7 }, note: 1 } };
    const content = { version: 1, mine: 2, profiles: [{ id: 'own', name: 'Me', colour: 3, objects }] };
    const folder = writeTree(scratchFolder('data'), { 'store.json': JSON.stringify(content) });
    const store = await Store.open(folder);
    await add(store, 'db');
    expect(JSON.parse(readFileSync(join(folder, 'store.json'), 'utf8'))).toMatchObject(content);
    expect([store.problems, inventoryOf(store.workspace).problems]).toEqual([[], [expect.stringContaining('"bad"')]]);
  });
});

describe('a damaged file', () => {
  test.each([
    ['', 'is empty'],
    ['{\n  "version": 1,\n  "profiles": [', 'is not valid JSON (line 3'],
    ['{"version": 1, "profiles": [{"id": "own", "name": "x", "objects": {"a": null}}]}', 'at profiles.0.objects'],
    [Buffer.from([0xc3, 0x28, 0xff]), 'neither UTF-8 nor UTF-16'],
  ])('is set aside and named, and the backup takes over (%#)', async (damage, words) => {
    const { folder, file } = await storeWith('db');
    writeFileSync(file, damage);
    await add(await Store.open(folder), 'next');
    const store = await Store.open(folder);
    const aside = join(folder, String(readdirSync(folder).find((name) => name.includes('damaged'))));
    expect(readFileSync(aside)).toEqual(Buffer.from(damage));
    expect(saved(store)).toEqual(['db', 'next']);
    expect(store.problems).toEqual([expect.stringContaining(aside)]);
    expect(store.problems[0]).toContain(words);
  });

  test('stays where it is while Yonder only watches, so that it can be repaired', async () => {
    const { store, file } = await storeWith('db');
    const text = readFileSync(file, 'utf8');
    writeFileSync(file, text.slice(0, 50));
    await store.reload();
    expect([saved(store), store.problems]).toEqual([['db'], [expect.stringContaining('not valid JSON')]]);
    writeFileSync(file, text.replace('"db"', '"fixed"'));
    await store.reload();
    expect([saved(store), store.problems]).toEqual([['fixed'], []]);
  });
});

test('a newer store is shown if it can be, and never written', async () => {
  const { store: older } = await storeWith('db');
  const alike = printStore(older.workspace).replace('"version": 1', '"version": 2');
  for (const [text, shown] of [
    [alike, ['db']],
    ['{"version": 2, "profiles": "elsewhere"}', []],
  ]) {
    const folder = writeTree(scratchFolder('data'), { 'store.json': text });
    const store = await Store.open(folder);
    expect([saved(store), store.problems]).toEqual([shown, [expect.stringContaining('format 2, from a newer')]]);
    await expect(add(store, 'x')).rejects.toEqual(refusal('unsupported', 'newer Yonder'));
    expect([readdirSync(folder), readFileSync(join(folder, 'store.json'), 'utf8')]).toEqual([['store.json'], text]);
  }
});

test('a store that cannot be read opens empty and read-only', async () => {
  const store = await Store.open(writeTree(scratchFolder('data'), { 'store.json/': '' }));
  expect([store.readOnly, store.problems]).toEqual([true, [expect.stringContaining('it is a folder')]]);
  await expect(add(store, 'x')).rejects.toEqual(refusal('is-a-folder', 'store.json'));
});
