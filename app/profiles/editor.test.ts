import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { copyJson } from './json';
import { anyEdit, tryEdit } from './testing/random-edits';
import { editorOf, everything, filter, inFolder, inventoryOf, names, refusal } from './testing/workspaces';
import { emptyWorkspace, holderOf } from './workspace';

let workspace = emptyWorkspace();
let editor = editorOf(workspace);
beforeEach(() => {
  workspace = emptyWorkspace();
  editor = editorOf(workspace);
});

const addPool = (name, profile?) => editor.addPool({ name, family: 'files', profile });
const namesIn = (parent) => names(editor.inventory.filtersIn(parent));
const typesIn = (id) => Object.values(workspace.profiles.find((p) => p.id === id).objects).map(({ type }) => type);

function changedBy(edit) {
  const stored = () => Object.assign({}, ...copyJson(workspace).profiles.map(({ objects }) => objects));
  const before = stored();
  edit();
  return Object.entries(stored()).flatMap(([id, now]) =>
    JSON.stringify(now) === JSON.stringify(before[id]) ? [] : id,
  );
}

describe('connections', () => {
  test('what is personal stays out of the profile, and an undefined value clears', () => {
    const id = editor.addConnection({ name: ' db ', host: ' db1 ', port: 22, user: 'ann', identityFile: '~/k' });
    expect(workspace.profiles[0].objects[id].data).toEqual({ name: 'db', host: 'db1', port: 22, systemType: 'linux' });
    expect(workspace.connectionSettings).toEqual({ [id]: { user: 'ann', identityFile: '~/k' } });
    editor.updateConnection(id, { port: undefined, user: undefined, offline: true });
    expect(editor.inventory.connection(id)).toMatchObject({ port: undefined, user: undefined, identityFile: '~/k' });
    editor.addFilter(editor.inventory.privatePool(id, 'files').id, filter('f'));
    editor.removeConnection(id);
    expect(workspace).toEqual(emptyWorkspace());
  });

  test.each([
    [{ name: 'DB' }, 'exists', '"db" is already in use'],
    [{ name: 'local' }, 'exists', '"Local" is already in use'],
    [{ host: '' }, 'invalid', 'its host is missing'],
    [{ host: '-oProxyCommand=x' }, 'invalid', 'its host must be'],
    [{ host: 'a$(id)' }, 'invalid', 'its host must be'],
    [{ host: 'ann@db' }, 'invalid', 'without user'],
    [{ port: 0 }, 'invalid', 'from 1 to 65535'],
    [{ port: Number.NaN }, 'invalid', 'from 1 to 65535'],
    [{ user: '-l' }, 'invalid', 'not a user name'],
    [{ description: 'x'.repeat(10_001) }, 'invalid', 'at most 10,000 characters'],
  ])('bad fields change nothing (%#)', (fields, code, words) => {
    editor.addConnection({ name: 'db', host: '::1' });
    const before = copyJson(workspace);
    expect(() => editor.addConnection({ name: 'x', host: 'h', user: 'u', ...fields })).toThrow(refusal(code, words));
    expect(workspace).toEqual(before);
  });

  test('a config host gets an override under its own id, and goes back when that is removed', () => {
    const id = 'ssh-config:web2';
    const pool = editor.inventory.privatePool(id, 'files').id;
    editor.addFilter(pool, filter('mine'));
    editor.updateConnection(id, { offline: true });
    expect(editor.inventory.connection(id)).toMatchObject({ origin: 'ssh-config', offline: true });
    expect(() => editor.removeConnection(id)).toThrow(refusal('denied', 'ssh config'));
    editor.updateConnection(id, { name: 'Shop' });
    expect(names(editor.inventory.connections)).toEqual(['Local', 'Shop', 'web10']);
    expect(editor.inventory.connection(id)).toMatchObject({ origin: 'saved', host: 'web2' });
    expect(() => editor.moveConnection(id, editor.addProfile('Team'))).toThrow(refusal('denied', 'own profile'));
    editor.removeConnection(id);
    expect([editor.inventory.connection(id).name, namesIn(pool)]).toEqual(['web2', ['mine']]);
  });

  test.each(['own', 'other'])('one named as a config host keeps its filters and pools, in the %s profile', (where) => {
    const pool = editor.addPool({ name: 'Ops', family: 'files' });
    editor.setPoolUse(pool, 'ssh-config:web2', true);
    editor.addFilter(editor.inventory.privatePool('ssh-config:web2', 'files').id, filter('mine', { locked: true }));
    const id = editor.addConnection(
      { name: 'web2', host: 'web2' },
      where === 'own' ? 'own' : editor.addProfile('Work'),
    );
    expect(names(editor.inventory.connections)).toEqual(['Local', 'web2', 'web10']);
    const pools = editor.inventory.poolsOf(id, 'files');
    expect(names(pools)).toEqual(['Default', 'Ops', 'web2']);
    expect(editor.inventory.filtersIn(pools[2].id)).toMatchObject([{ name: 'mine', locked: true }]);
  });

  test('Local cannot be edited', () => {
    expect(() => editor.updateConnection('local', { name: 'x' })).toThrow(refusal('denied', 'Local'));
    expect(() => editor.removeConnection('local')).toThrow(refusal('denied', 'Local'));
  });
});

describe('pools', () => {
  test('a reference is in the profile of its pool only while its connection is too', () => {
    const team = editor.addProfile('Team');
    const [pool, host] = [addPool('Logs', team), editor.addConnection({ name: 'db', host: 'db' })];
    editor.setPoolUse(pool, host, true);
    editor.setPoolUse(pool, host, true);
    const mine = editor.addFilter(editor.inventory.privatePool(host, 'files').id, filter('mine'));
    expect(typesIn(team)).toEqual(['yonder.filterPool']);
    editor.moveConnection(host, team);
    expect([typesIn('own'), holderOf(workspace, mine).id]).toEqual([[], team]);
    editor.movePool(pool, 'own');
    expect(typesIn('own')).toEqual(['yonder.filterPool', 'yonder.poolReference']);
    expect(names(editor.inventory.usersOf(pool))).toEqual(['db']);
  });

  test('a connection has the default pool, its references in order, and its private pool', () => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => addPool(name));
    for (const pool of [a, b, c]) editor.setPoolUse(pool, 'local', true);
    expect(changedBy(() => editor.reorderPool('local', c, b))).toHaveLength(1);
    editor.reorderPool('local', a, undefined);
    expect(names(editor.inventory.poolsOf('local', 'files'))).toEqual(['Default', 'c', 'b', 'a', 'Local']);
    editor.removePool(b);
    editor.setPoolUse(c, 'local', false);
    expect(names(editor.inventory.poolsOf('local', 'files'))).toEqual(['Default', 'a', 'Local']);
    expect(typesIn('own').filter((type) => type === 'yonder.poolReference')).toHaveLength(1);
  });

  test('a default pool can be copied, but not deleted or left', () => {
    const copy = editor.copyPool('default:files', 'Mine', 'own');
    expect(editor.inventory.filtersIn(copy)).toMatchObject([{ name: 'My Home', locked: undefined }, { name: 'Root' }]);
    expect(() => addPool('mine')).toThrow(refusal('exists', 'Mine'));
    expect(() => editor.removePool('default:files')).toThrow(refusal('denied', 'default'));
    expect(() => editor.setPoolUse('default:files', 'local', false)).toThrow(refusal('invalid', 'every connection'));
  });
});

describe('filters', () => {
  test('a deleted default filter stays deleted, and a locked one can only be reordered', () => {
    const [home, root] = editor.inventory.filtersIn('default:files').map(({ id }) => id);
    expect(() => editor.updateFilter(home, { name: 'x' })).toThrow(refusal('denied', 'locked'));
    expect(() => editor.removeFilter(home)).toThrow(refusal('denied', 'locked'));
    expect(() => editor.moveFilter(home, root)).toThrow(refusal('denied', 'locked'));
    editor.moveFilter(home, 'default:files');
    expect(namesIn('default:files')).toEqual(['Root', 'My Home']);
    editor.removeFilter(root);
    expect(names(inventoryOf(workspace).filtersIn('default:files'))).toEqual(['My Home']);
  });

  test('a reorder changes one object, and still works when the numbers run out', () => {
    const pool = addPool('p');
    const [, b, c] = ['a', 'b', 'c'].map((name) => editor.addFilter(pool, filter(name)));
    expect(changedBy(() => editor.moveFilter(c, pool, b))).toEqual([c]);
    for (let turn = 0; turn < 100; turn++) {
      editor.moveFilter(b, pool, c);
      expect(namesIn(pool)).toEqual(['a', 'b', 'c']);
      editor.moveFilter(c, pool, b);
      expect(namesIn(pool)).toEqual(['a', 'c', 'b']);
    }
    editor.addFilter(pool, filter('d'));
    expect(namesIn(pool)).toEqual(['a', 'c', 'b', 'd']);
  });

  test('nested filters are copied, moved and deleted with their parent', () => {
    const team = editor.addProfile('Team');
    const [here, there] = [addPool('here'), addPool('there', team)];
    const outer = editor.addFilter(here, filter('outer'));
    const inner = editor.addFilter(outer, filter('inner'));
    expect(() => editor.moveFilter(outer, inner)).toThrow(refusal('invalid', 'into itself'));
    expect(() => editor.moveFilter(outer, 'default:acme%3Ateams')).toThrow(refusal('invalid', 'another subsystem'));
    expect(namesIn(editor.copyFilter(outer, here))).toEqual(['inner']);
    editor.moveFilter(outer, there);
    expect([editor.inventory.filter(inner).pool, holderOf(workspace, inner).id]).toEqual([there, team]);
    editor.removeFilter(outer);
    expect([namesIn(here), typesIn(team)]).toEqual([['outer (copy)'], ['yonder.filterPool']]);
  });

  test('a default filter can be moved to another profile, with what is in it', () => {
    const pool = addPool('p', editor.addProfile('Team'));
    const root = editor.inventory.filtersIn('default:files')[1].id;
    editor.addFilter(root, filter('inner'));
    editor.moveFilter(root, pool);
    expect([namesIn('default:files'), namesIn(pool)]).toEqual([['My Home'], ['Root']]);
    expect(namesIn(editor.inventory.filtersIn(pool)[0].id)).toEqual(['inner']);
  });

  test('nesting and size have limits', () => {
    let parent = addPool('p');
    for (let depth = 0; depth < 32; depth++) parent = editor.addFilter(parent, filter('f'));
    expect(() => editor.addFilter(parent, filter('f'))).toThrow(refusal('too-large', '32 levels'));
    const many = filter('f', { strings: Array(1001).fill('*') });
    expect(() => editor.addFilter('default:files', many)).toThrow(refusal('invalid', 'at most 1,000'));
    const ring = { self: null };
    ring.self = ring;
    expect(() => editor.putObject('x', { type: 't', data: ring })).toThrow(refusal('too-large', '32 levels'));
    expect(() => editor.putObject('__proto__', { type: 't', data: {} })).toThrow(refusal('invalid', 'its id'));
  });
});

describe('profiles', () => {
  test('the own profile is always there, active and private', () => {
    expect(() => editor.removeProfile('own')).toThrow(refusal('denied', 'deleted'));
    expect(() => editor.setProfileActive('own', false)).toThrow(refusal('denied', 'deactivated'));
    expect(() => editor.setProfileFolder('own', inFolder('/t'))).toThrow(refusal('denied', 'shared'));
  });

  test('an inactive one keeps its references, and a deleted one leaves nothing behind', () => {
    const team = editor.addProfile('Team', inFolder('/t/'));
    expect(() => editor.addProfile('Other', inFolder('/t'))).toThrow(refusal('exists', '"Team" is already in'));
    editor.setPoolUse(addPool('Logs', team), 'local', true);
    editor.addConnection({ name: 'db', host: 'db', user: 'ann' }, team);
    editor.setProfileActive(team, false);
    expect(editor.inventory.poolsOf('local', 'files')).toHaveLength(2);
    expect(() => addPool('x', team)).toThrow(refusal('invalid', 'not active'));
    editor.setProfileActive(team, true);
    expect(editor.inventory.poolsOf('local', 'files')).toHaveLength(3);
    editor.removeProfile(team);
    expect(workspace).toEqual(emptyWorkspace());
  });
});

test('unknown keys and types survive every edit', () => {
  const team = editor.addProfile('Team');
  const data = { name: 'f', parent: addPool('p'), strings: [], colour: 'red' };
  editor.putObject('f', { type: 'yonder.filter', data, note: 1 });
  editor.putObject('x', { type: 'acme.thing', data: { a: [1] } });
  editor.updateFilter('f', { name: 'g' });
  editor.moveFilter('f', addPool('q', team));
  expect(workspace.profiles[1].objects.f).toMatchObject({ data: { name: 'g', colour: 'red' }, note: 1 });
  expect(workspace.profiles[0].objects.x).toEqual({ type: 'acme.thing', data: { a: [1] } });
});

test('after any edits, the inventory is what a fresh one would be, and a refused edit changes nothing', () => {
  fc.assert(
    fc.property(fc.array(anyEdit, { minLength: 30, maxLength: 60 }), (edits) => {
      const draft = emptyWorkspace();
      const editing = editorOf(draft);
      editing.addProfile('Team');
      for (const edit of edits) {
        const before = copyJson(draft);
        if (!tryEdit(editing, edit)) expect(draft, edit.kind).toEqual(before);
        expect(JSON.stringify(everything(editing.inventory))).toBe(JSON.stringify(everything(inventoryOf(draft))));
      }
      expect(editing.inventory.problems).toEqual([]);
    }),
    { numRuns: 40 },
  );
});

test('a bulk edit reads each stored object a fixed number of times', () => {
  const readsFor = (count) => {
    let reads = 0;
    const draft = emptyWorkspace();
    draft.profiles[0].objects = new Proxy({}, { get: (target, key) => ++reads && target[key] });
    const editing = editorOf(draft);
    const pool = editing.addPool({ name: 'p', family: 'files' });
    for (let at = 0; at < count; at++) {
      editing.setPoolUse(pool, editing.addConnection({ name: `c${at}`, host: 'h' }), true);
      editing.updateFilter(editing.addFilter(pool, filter(`f${at}`)), { prompting: true });
      expect(editing.inventory.connectionNamed(`c${at}`)).toBeDefined();
    }
    editing.removePool(pool);
    return reads;
  };
  expect(readsFor(1000)).toBeLessThan(readsFor(100) * 11);
});
