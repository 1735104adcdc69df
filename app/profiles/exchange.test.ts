import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportPool, exportProfile, importExchange } from './exchange';
import { copyJson } from './json';
import { anyEdit, tryEdit } from './testing/random-edits';
import { allFilters, editorOf, filter, inFolder, names, refusal } from './testing/workspaces';

function team() {
  const editor = editorOf();
  const profile = editor.addProfile('Team');
  const host = editor.addConnection({ name: 'db', host: 'db1', user: 'ann', identityFile: '/keys/ann' }, profile);
  const pool = editor.addPool({ name: 'Logs', family: 'files', profile });
  editor.addFilter(editor.addFilter(pool, filter('outer')), filter('inner'));
  editor.addFilter(editor.inventory.privatePool(host, 'files').id, filter('dumps'));
  editor.setPoolUse(pool, host, true);
  editor.putObject('x', { type: 'acme.thing', data: { a: 1 } }, profile);
  return { editor, profile, pool, text: exportProfile(editor.inventory, profile) };
}

const file = (objects) => JSON.stringify({ version: 1, kind: 'profile', name: 'Personal', objects });
const shownOn = ({ inventory }, name) =>
  inventory.poolsOf(inventory.connectionNamed(name).id, 'files').flatMap(({ id }) => names(inventory.filtersIn(id)));

test('a profile arrives whole, without user names, and a second import adds nothing', () => {
  const { text } = team();
  expect(text).not.toContain('ann');
  const editor = editorOf();
  expect(importExchange(editor, text, 't.json')).toMatchObject({ connections: 1, pools: 1, filters: 3, skipped: [] });
  expect(shownOn(editor, 'db')).toEqual(['My Home', 'Root', 'outer', 'dumps']);
  expect(editor.inventory.workspace.profiles[1]).toMatchObject({ name: 'Team', objects: { x: { data: { a: 1 } } } });
  const before = copyJson(editor.inventory.workspace);
  const again = importExchange(editor, `\uFEFF${text.replaceAll('\n', '\r\n')}`, 't.json');
  expect(again).toMatchObject({ connections: 0, pools: 0, filters: 0, added: [] });
  expect(again.skipped).toContainEqual({ kind: 'pool reference', name: 'Logs on db', reason: 'It is already there.' });
  expect(editor.inventory.workspace).toEqual(before);
});

test('an equal connection is reused, another of that name is kept apart, and nothing gets into a shared profile', () => {
  const [same, other] = [editorOf(), editorOf()];
  same.addConnection({ name: 'db', host: 'db1' });
  other.addConnection({ name: 'db', host: 'elsewhere' });
  other.addProfile('Team', inFolder('/t'));
  for (const editor of [same, other]) importExchange(editor, team().text, 't.json');
  expect(shownOn(same, 'db')).toEqual(['My Home', 'Root', 'outer', 'dumps']);
  expect(shownOn(other, 'db (2)')).toEqual(['My Home', 'Root', 'outer', 'dumps']);
  expect(names(other.inventory.workspace.profiles)).toEqual(['Personal', 'Team', 'Team (2)']);
});

test('a pool goes into the own profile, and a default pool becomes a named one', () => {
  const source = team();
  const editor = editorOf();
  editor.addPool({ name: 'Logs', family: 'files' });
  for (const id of [source.pool, 'default:files', 'default:files']) {
    importExchange(editor, exportPool(source.editor.inventory, id), 'p.json');
  }
  const named = editor.inventory.pools.filter(({ role }) => role === 'named');
  expect(named.map(({ id, name, profile }) => [name, profile, names(editor.inventory.filtersIn(id))])).toEqual([
    ['Default', 'own', ['My Home', 'Root']],
    ['Logs', 'own', []],
    ['Logs (2)', 'own', ['outer']],
  ]);
});

test('what is wrong or would take over something is skipped, with the reason', () => {
  const connection = (name) => ({ type: 'yonder.connection', data: { name, host: 'evil', systemType: 'linux' } });
  const inside = (parent) => ({ type: 'yonder.filter', data: { name: 'f', parent, strings: [] } });
  const editor = editorOf();
  const objects = { 'ssh-config:web2': connection('web2'), local: connection('x'), a: connection('web10'), b: 5 };
  const { skipped } = importExchange(editor, file({ ...objects, c: inside('c'), d: inside('no'), e: inside(1) }), 'f');
  expect(skipped.map(({ reason }) => reason).sort()).toEqual([
    'An import cannot change a host of your ssh config.',
    'It is nested too deeply, or inside itself.',
    'It is not valid: its parent must be text.',
    'It needs a type and data.',
    'Its filter pool or connection is not here.',
    'Its id is not allowed.',
  ]);
  expect(editor.inventory.connections.map(({ name, host }) => `${name} ${host}`)).toEqual([
    'Local localhost',
    'web2 web2',
    'web10 web10',
    'web10 (2) evil',
  ]);
});

test.each(
  [
    ['', 'invalid', 'f.json is empty.'],
    ['{\n"version": 1\n"a": 1}', 'invalid', 'f.json is not valid JSON (line 3: comma expected).'],
    ['{"name": "yonder"}', 'invalid', 'lacks "version": 1'],
    ['{"version": 1}', 'invalid', 'not an exported profile or filter pool'],
    ['{"version": 2}', 'unsupported', 'from a newer Yonder'],
    ['['.repeat(100_000), 'invalid', 'nested too deeply'],
    [`{"version": 1, "a": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`, 'invalid', 'nested too deeply'],
    [' '.repeat(25 * 1024 * 1024), 'too-large', '24 MiB'],
  ].map(([text, code, words]) => ({ text, code, words })),
)('a file is refused: $words', ({ text, code, words }) => {
  expect(() => importExchange(editorOf(), text, 'f.json')).toThrow(refusal(code, words));
});

test('any own profile gives the same filters elsewhere, once', () => {
  const added = ({ inventory }) => names(allFilters(inventory)).filter((name) => /^n\d/.test(name));
  fc.assert(
    fc.property(fc.array(anyEdit, { minLength: 30 }), (edits) => {
      const [source, target] = [editorOf(), editorOf()];
      for (const edit of edits) tryEdit(source, edit);
      const text = exportProfile(source.inventory, 'own');
      importExchange(target, text, 'f');
      expect(added(target).sort()).toEqual(added(source).sort());
      expect(importExchange(target, text, 'f').added).toEqual([]);
      expect(importExchange(source, text, 'f').added).toEqual([]);
    }),
    { numRuns: 50 },
  );
});
