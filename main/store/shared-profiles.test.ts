import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { anyEdit, tryEdit } from '../../app/profiles/testing/random-edits';
import { filter, names } from '../../app/profiles/testing/workspaces';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { Sshd } from '../../e2e/hosts/sshd';
import { LocalProvider } from '../connectors/local/local-provider';
import { logIn } from '../connectors/testing/ssh-link';
import { SharedProfiles } from './shared-profiles';
import { member } from './testing/stores';
import { filesIn, team } from './testing/team';

const change = (person, id, text) => person.edit((editor) => editor.updateFilter(id, { strings: [text] }));
const PATIENT = { timeout: 40_000 };

let server: Sshd;
let links = [];
beforeAll(async () => {
  server = await Sshd.start();
  links = [await logIn(server), await logIn(server)];
});
afterAll(async () => {
  for (const { service } of links) await service.disconnect();
  await server.stop();
});

let count = 0;
describe.each([
  ['locally', () => team()],
  ['over SFTP', () => team(join(server.home, `team${count++}`), links[0].provider, links[1].provider)],
])('two people who share a profile %s', (_, setUp) => {
  test('merge edits of different filters, and a reorder with an edit', async () => {
    const { ann, bob, a, b, pool, settle, shown } = await setUp();
    await change(ann, a, 'ann');
    await change(bob, b, 'bob');
    await bob.edit((editor) => editor.moveFilter(a, pool));
    await settle();
    expect([shown(ann), ann.store.workspace.conflicts]).toEqual([['b: bob', 'a: ann'], []]);
  });

  test('both see a conflict and keep both versions, also when they save at the same moment', async () => {
    const { ann, bob, a, settle } = await setUp();
    await change(ann, a, 'ann');
    await change(bob, a, 'bob');
    await Promise.all([ann.sync(), bob.sync()]);
    await settle();
    for (const [person, texts] of [
      [ann, ['ann', 'bob']],
      [bob, ['bob', 'ann']],
    ]) {
      const [{ ours, theirs, ...conflict }, ...more] = person.store.workspace.conflicts;
      expect([conflict, more]).toEqual([{ profile: person.team, name: 'a' }, []]);
      expect([ours, theirs].flatMap((id) => person.inventory.filter(id).strings)).toEqual(texts);
    }
  });

  test('pass on a rename and a deletion, also of the last object', async () => {
    const { ann, bob, a, pool, folder, settle, fileOf } = await setUp();
    await bob.edit((editor) => editor.updateFilter(a, { name: '../Größe: 1' }));
    await settle();
    expect(fileOf('filter-gro')).toMatch(/objects\/filter-gro-e-1\.[0-9a-f]{10}\.json$/);
    await ann.edit((editor) => editor.removePool(pool));
    await settle();
    expect([bob.objects, Object.keys(filesIn(folder))]).toEqual([{}, ['yonder-profile.json']]);
  });

  test('converge after any edits, with every filter in its place', async () => {
    const turn = fc.record({ isAnn: fc.boolean(), edits: fc.array(anyEdit, { minLength: 6 }), syncs: fc.boolean() });
    await fc.assert(
      fc.asyncProperty(fc.array(turn, { minLength: 6 }), async (turns) => {
        const { ann, bob, folder, settle } = await setUp();
        for (const { isAnn, edits, syncs } of turns) {
          const person = isAnn ? ann : bob;
          await person.edit((editor) => edits.map((edit) => tryEdit(editor, edit, person.team)));
          if (syncs) expect(await person.sync()).toEqual([]);
        }
        await settle();
        const files = filesIn(folder);
        await settle();
        expect(filesIn(folder)).toEqual(files);
        expect(JSON.stringify(files)).not.toContain('secret');
        expect(bob.store.workspace.conflicts).toHaveLength(ann.store.workspace.conflicts.length);
        expect(ann.inventory.index.problems).toEqual([]);
        for (const { type, data } of Object.values(ann.objects)) {
          if (type === 'yonder.filter') expect(ann.objects).toHaveProperty([data.parent]);
        }
      }),
      { numRuns: 3, endOnFailure: true },
    );
  });
});

test.each([
  ['ours', ['a: bob', 'b: /b/*']],
  ['theirs', ['a: ann', 'b: /b/*']],
  ['both', ['a (conflict): bob', 'a: ann', 'b: /b/*']],
])('keeping %s ends the conflict for both', async (keep, expected) => {
  const { ann, bob, a, settle, shown } = await team();
  await change(ann, a, 'ann');
  await change(bob, a, 'bob');
  await settle();
  await bob.edit((editor) => editor.resolveConflict(bob.store.workspace.conflicts[0], keep));
  await settle();
  expect(shown(ann).sort()).toEqual(expected);
  expect([ann.store.workspace.conflicts, bob.store.workspace.conflicts]).toEqual([[], []]);
});

test.each(['ann', 'bob'])('an edit beats the deletion of its whole pool by %s', async (who) => {
  const { ann, bob, a, pool, settle, shown } = await team();
  const [deleter, author] = who === 'ann' ? [ann, bob] : [bob, ann];
  await deleter.edit((editor) => editor.removePool(pool));
  await change(author, a, 'kept');
  await settle();
  expect([ann.inventory.pool(pool).name, shown(ann), ann.inventory.problems]).toEqual(['Logs', ['a: kept'], []]);
});

test('a pool that is moved to the own profile leaves the folder', async () => {
  const { ann, bob, pool, settle, shown } = await team();
  await ann.edit((editor) => editor.movePool(pool, 'own'));
  await settle();
  expect([bob.objects, shown(ann).length]).toEqual([{}, 2]);
});

test('two processes of one user make no conflict with each other', async () => {
  const { ann, bob, a, folder, settle, shown } = await team();
  const cli = await member(folder, new LocalProvider(), ann.dataFolder);
  const work = async (person, id) => {
    for (let round = 0; round < 5; round++) {
      await change(person, id, `${round}`);
      await person.sync();
    }
  };
  await Promise.all([work(ann, a), work(cli, a)]);
  await settle();
  expect(shown(bob)).toEqual(['a: 4', 'b: /b/*']);
});

test('separate git checkouts merge cleanly, and a reorder is one line', async () => {
  const git = (folder, ...words) =>
    execFileSync('git', ['-C', folder, '-c', 'user.name=t', '-c', 'user.email=t@localhost', ...words], {
      stdio: 'pipe',
    });
  const commit = (folder) => [git(folder, 'add', '.'), git(folder, 'commit', '-m', 'x')];
  const { ann, a, b, pool, folder, shown } = await team();
  const clone = scratchFolder('clone');
  git(folder, 'init');
  commit(folder);
  git(clone, 'clone', folder, '.');
  const carl = await member(clone);
  await carl.sync();
  await carl.edit((editor) => editor.moveFilter(b, pool, a));
  await change(ann, a, 'ann');
  await Promise.all([ann.sync(), carl.sync()]);
  expect(String(git(clone, 'diff', '--numstat'))).toMatch(/^1\t1\tobjects\/filter-b\.\w+\.json\n$/);
  for (const checkout of [folder, clone]) commit(checkout);
  git(clone, 'pull', '--no-rebase', '--no-edit');
  expect([await carl.sync(), shown(carl)]).toEqual([[], ['b: /b/*', 'a: ann']]);
});

test('an edit or a deletion by hand arrives, however the file is saved', async () => {
  const { ann, fileOf, settle, shown } = await team();
  const text = readFileSync(fileOf('filter-a'), 'utf8').replace('/a/*', 'büro').replaceAll('\n', '\r\n');
  writeFileSync(fileOf('filter-a'), Buffer.from(`\uFEFF${text}`, 'utf16le'));
  rmSync(fileOf('filter-b'));
  await settle();
  expect(shown(ann)).toEqual(['a: büro']);
});

test('once started, changes travel by themselves', async () => {
  const { ann, bob, a, folder, shown } = await team();
  for (const { sharing } of [ann, bob]) {
    sharing.start();
    onTestFinished(() => sharing.stop());
  }
  await change(ann, a, 'live');
  await vi.waitFor(() => expect(shown(bob)).toContain('a: live'), PATIENT);
  await Promise.all([ann.sharing.stop(), bob.sharing.stop()]);
  expect(readdirSync(folder).sort()).toEqual(['objects', 'yonder-profile.json']);
});

test('a folder at rest costs two listings and one small read', async () => {
  const files = new LocalProvider();
  const { ann } = await team(undefined, files);
  const later = performance.now() + 10_000;
  const clock = vi.spyOn(performance, 'now').mockReturnValue(later);
  onTestFinished(() => clock.mockRestore());
  await ann.sync();
  const spies = ['list', 'readFile', 'writeFile'].map((method) => vi.spyOn(files, method));
  const { workspace } = ann.store;
  await ann.sync();
  expect(spies.map(({ mock }) => mock.calls.length)).toEqual([2, 1, 0]);
  expect(ann.store.workspace).toBe(workspace);
});

test('a host is connected only on request, and a folder may be given from home', async () => {
  const { store, team: id, edit } = await member('~/shared/yonder');
  await edit((editor) => editor.addPool({ name: 'Logs', family: 'files', profile: id }));
  const sharing = new SharedProfiles(store, { filesOf: async (_, asked) => (asked ? links[0].provider : undefined) });
  const listener = vi.fn();
  sharing.onStatus(listener);
  await sharing.sync();
  expect(sharing.status[id]).toEqual({ problems: [expect.stringContaining('is not connected')] });
  expect(listener).toHaveBeenCalled();
  await sharing.sync({ profile: id, interactive: true });
  expect(sharing.status[id]).toEqual({ syncedAt: expect.any(Number), problems: [] });
  const other = await member(join(server.home, 'shared/yonder'));
  await other.sync();
  expect(names(other.inventory.pools)).toContain('Logs');
});

test('who may only read gets the changes of others, and is told that their own stay here', async () => {
  const folder = join(scratchFolder('team'), 'profile');
  const { ann, bob, a, pool, shown } = await team(folder, new LocalProvider(), links[0].provider);
  await change(ann, a, 'ann');
  await ann.sync();
  execFileSync('chmod', ['-R', 'a-w', folder]);
  await bob.edit((editor) => editor.addFilter(pool, filter('c')));
  expect(await bob.sync()).toEqual([expect.stringMatching(/^Your changes are not shared.*denied/)]);
  expect(shown(bob)).toEqual(['a: ann', 'b: /b/*', 'c: /c/*']);
});
