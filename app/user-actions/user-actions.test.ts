import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJsonManifest } from '../manifest/read-json';
import { buildMenu } from '../menus/build-menu';
import { flattenMenu } from '../menus/flatten';
import { approve } from '../profiles/approvals';
import { importExchange } from '../profiles/exchange';
import { editorOf } from '../profiles/testing/workspaces';
import { emptyWorkspace } from '../profiles/workspace';
import { userContributions } from './contributions';
import { duplicateItem, moveItem, rememberCompile, removeItem, saveItem, setHidden } from './editing';
import { readLibrary } from './library';
import { COMPILE_COMMAND, FILE_TYPE, USER_ACTION } from './model';
import { pluginManifest } from './plugin-manifest';

function subject(typed: string, systemType = 'linux', attributes = {}) {
  const [name, type] = typed.endsWith('/') ? [typed.slice(0, -1), 'folder'] : [typed, 'file'];
  const context = {
    systemType: { id: systemType, name: systemType, shell: systemType !== 'ftp' },
    configuration: { id: systemType === 'ftp' ? 'ftp.files' : 'ssh.files', category: 'files' },
    offline: false,
    caseSensitive: systemType !== 'windows',
  };
  const resource = { name, type, absoluteName: `/${name}`, attributes };
  return { kind: 'resource', name, typeCategory: 'files', context, resource, states: {} };
}

function labels(contributions, ...selected): string[] {
  const subjects = selected.map((one) => (typeof one === 'string' ? subject(one) : one));
  const menu = buildMenu(contributions, subjects, { toggles: {}, systemProperties: {}, plugins: {} });
  return flattenMenu(menu).flatMap(({ item }) => (item.enabled ? item.label : []));
}

const offered = (workspace, ...selected) => labels(userContributions(structuredClone(workspace)), ...selected);
const add = (workspace, name: string, more = {}, profile?: string) =>
  saveItem(workspace, USER_ACTION, { name, command: 'true', ...more }, profile);
const ownNames = (workspace) =>
  readLibrary(workspace).actions.flatMap(({ profile, data }) => (profile ? data.name : []));

test.each([
  [
    { patterns: ['*.c', 'test-?'] },
    [['a.c'], ['test-1/'], ['a.c', 'test-2'], [subject('A.C', 'windows')]],
    [['a.C'], ['a.c', 'b.h']],
  ],
  [{ patterns: ['*.', '*.md'] }, [['README'], ['README', 'a.md']], [['a.txt']]],
  [{ on: 'folder', fileTypes: ['shipped:type:C'] }, [['src/']], [['a.c']]],
  [{ fileTypes: ['shipped:type:C', 'shipped:type:Makefile'] }, [['a.h', 'Makefile'], ['src/']], [['a.py']]],
  [{ on: 'file', fileTypes: ['shipped:type:C'], patterns: ['main*'] }, [['main.c']], [['main.py'], ['a.c']]],
  [{ on: 'file', fileTypes: ['gone'] }, [], [['a.c']]],
  [{ systemTypes: ['windows'] }, [[subject('a', 'windows')]], [['a']]],
  [{ enablesFor: '2+' }, [['a', 'b']], [['a']]],
  [{}, [['a', 'b/']], [[subject('a', 'ftp')], [subject('a', 'linux', { virtual: true })]]],
])('%j shows where it says, also as a plug-in', (scope, fitting, others) => {
  const workspace = emptyWorkspace();
  add(workspace, 'R&D', scope);
  const { actions, fileTypes } = readLibrary(workspace);
  const { manifest, problems } = readJsonManifest(
    pluginManifest('Mine', actions.slice(0, 1), fileTypes),
    'plugin.json',
    {},
  );
  expect(problems).toEqual([]);
  for (const contributions of [userContributions(workspace), manifest.contributions]) {
    for (const selected of fitting) expect(labels(contributions, ...selected)).toContain('R&D');
    for (const selected of others) expect(labels(contributions, ...selected)).not.toContain('R&D');
  }
});

test('Compile runs what was used last for the extension, while that is offered', () => {
  const workspace = emptyWorkspace();
  const usual = (name: string) => offered(workspace, name).filter((label) => label.startsWith('Compile ('));
  expect([usual('a.c'), usual('a.txt')]).toEqual([['Compile (gcc)'], []]);
  const id = saveItem(workspace, COMPILE_COMMAND, { name: 'zig', command: 'zig cc', extensions: ['c', 'cpp'] });
  rememberCompile(workspace, 'shipped:compile:clang', ['c']);
  expect([usual('a.c'), usual('a.cpp')]).toEqual([['Compile (clang)'], ['Compile (zig)']]);
  setHidden(workspace, 'shipped:compile:clang', true);
  expect(usual('a.c')).toEqual(['Compile (zig)']);
  removeItem(workspace, id);
  expect(usual('a.c')).toEqual(['Compile (gcc)']);
});

test("a teammate's action waits for approval, and again when more than its place changes", () => {
  const workspace = emptyWorkspace();
  const theirs = { type: USER_ACTION, data: { name: 'Theirs', command: 'true', order: 1 } };
  const shared = { connection: 'local', folder: '/team' };
  workspace.profiles.push({ id: 'team', name: 'Team', active: true, shared, objects: { theirs } });
  add(workspace, 'Mine', {}, 'team');
  const shown = () => offered(workspace, 'a').filter((label) => /Mine|Theirs/.test(label));
  expect(shown()).toEqual(['Mine']);
  expect(() => duplicateItem(workspace, 'theirs')).toThrow('waits for your approval');
  moveItem(workspace, 'theirs', 1);
  expect(shown()).toEqual(['Mine']);
  approve(workspace, 'theirs');
  moveItem(workspace, 'theirs', -1);
  expect(shown()).toEqual(['Theirs', 'Mine']);
  theirs.data.command = 'false';
  expect(shown()).toEqual(['Mine']);
});

test('moves and copies keep the order that a list would', () => {
  const step = fc.tuple(fc.nat(), fc.constantFrom(-1, 1, 0));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const workspace = emptyWorkspace();
      const ids = ['a', 'b', 'c'].map((name) => add(workspace, name));
      for (const [chosen, by] of steps) {
        const at = chosen % ids.length;
        if (by === 0) ids.splice(at + 1, 0, duplicateItem(workspace, ids[at]));
        else {
          moveItem(workspace, ids[at], by);
          if (ids[at + by]) ids.splice(at + by, 0, ...ids.splice(at, 1));
        }
      }
      expect(
        readLibrary(workspace)
          .actions.slice(0, ids.length)
          .map(({ id }) => id),
      ).toEqual(ids);
      expect(new Set(ownNames(workspace)).size).toBe(ids.length);
    }),
    { numRuns: 40 },
  );
});

test('what is broken is named and left out, and a file type in use stays', () => {
  const workspace = emptyWorkspace();
  workspace.profiles[0].objects.bad = { type: USER_ACTION, data: { name: 'Bad', command: 7 } };
  expect(readLibrary(workspace).broken[0].problem).toMatch(/"Bad" .* its command must be text/);
  expect(offered(workspace, 'a')).not.toContain('Bad');
  removeItem(workspace, 'bad');
  expect(() => add(workspace, 'Long', { command: 'x'.repeat(10_001) })).toThrow('at most 10,000 characters');
  const rust = saveItem(workspace, FILE_TYPE, { name: 'Rust', patterns: ['*.rs'] });
  add(workspace, 'Format', { fileTypes: [rust] });
  expect(() => removeItem(workspace, rust)).toThrow('"Format" uses "Rust"');
  expect(ownNames(workspace)).toEqual(['Format']);
});

// Every later release must read this sample. It is never changed.
test('format 1 is read, and a newer one refused', () => {
  const text = readFileSync(join(__dirname, 'fixtures/format-1/profile.json'), 'utf8');
  const editor = editorOf();
  expect(() => importExchange(editor, text.replace('"version": 1', '"version": 2'), 'tools.json')).toThrow(/newer/);
  expect(importExchange(editor, text, 'tools.json').skipped).toEqual([]);
  const { workspace } = editor.inventory;
  const { actions, compileCommands } = readLibrary(workspace);
  for (const { id, withheld } of [...actions, ...compileCommands]) if (withheld) approve(workspace, id);
  expect(offered(workspace, 'test1.rs', 'test2.rs')).toEqual(expect.arrayContaining(['Format…', 'Compile (rustc)']));
  expect(offered(workspace, 'test1.c', 'test2.c')).not.toContain('Format…');
});
