// Every later release must read the samples in fixtures/format-1. They are never changed.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isApproved } from '../../app/profiles/approvals';
import { importExchange } from '../../app/profiles/exchange';
import { editorOf, inventoryOf, names } from '../../app/profiles/testing/workspaces';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { Store } from './store';
import { member } from './testing/stores';
import { filesIn } from './testing/team';

function samples() {
  const folder = scratchFolder('format');
  cpSync(join(__dirname, 'fixtures/format-1'), folder, { recursive: true });
  return folder;
}

function expectLogs(inventory) {
  const filters = inventory.filtersIn(inventory.pools.find(({ name }) => name === 'Logs').id);
  const named = (wanted) => filters.find(({ name }) => name === wanted);
  expect([named('System').strings, named('System (conflict)').strings]).toEqual([
    ['/var/log/*.log'],
    ['/var/log/messages'],
  ]);
  expect(inventory.filtersIn(named('System').id)).toMatchObject([
    { name: 'Ask', prompting: true, type: 'plain', icon: 'folder' },
  ]);
  expect(inventory.problems).toEqual([]);
}

function expectTeam(inventory) {
  const db = inventory.connectionNamed('db');
  expect(db).toMatchObject({
    host: 'db.example.com',
    port: 2222,
    systemType: 'unix',
    description: 'Orders',
    charset: 'latin1',
  });
  const pools = inventory.poolsOf(db.id, 'files');
  expect([names(pools), names(inventory.filtersIn(pools[2].id))]).toEqual([['Default', 'Logs', 'db'], ['Dumps']]);
  expect(inventory.workspace.profiles[1].objects.restart.data.command).toBe('make restart');
  expectLogs(inventory);
}

test('the store', async () => {
  const { workspace, problems } = await Store.open(samples());
  const inventory = inventoryOf(workspace);
  const [, team] = workspace.profiles;
  expectTeam(inventory);
  expect([problems, names(workspace.profiles)]).toEqual([[], ['Personal', 'Team', 'Old']]);
  expect(names(inventory.connections)).toEqual(['Local', 'db', 'Shop', 'web10']);
  expect(inventory.connectionNamed('db')).toMatchObject({
    user: 'deploy',
    identityFile: '~/.ssh/db',
    transport: 'system',
    offline: true,
  });
  expect(names(inventory.poolsOf('ssh-config:web2', 'files'))).toContain('Logs');
  expect(names(inventory.filtersIn('default:files'))).toEqual(['My Home', 'Root', 'Config']);
  expect([names(workspace.conflicts), team.shared.folder]).toEqual([['System'], '/srv/team']);
  expect(isApproved(workspace, team, 'restart', team.objects.restart)).toBe(true);
  expect(workspace.preferences).toEqual({
    toggles: { 'acme.toggle': true },
    disabledPlugins: ['acme.off'],
    pluginFolders: ['/opt/plugins/acme'],
  });
});

test('a shared folder, which a newcomer reads without changing it', async () => {
  const folder = join(samples(), 'shared');
  const before = filesIn(folder);
  const person = await member(folder);
  expect([await person.sync(), filesIn(folder)]).toEqual([[], before]);
  expectTeam(person.inventory);
  expect(names(person.store.workspace.conflicts)).toEqual(['System']);
});

test('the base in the store, by which a later change in the folder is no conflict', async () => {
  const folder = samples();
  const person = await member('', undefined, folder);
  await person.store.update(({ profiles }) => Object.assign(profiles[1].shared, { folder: join(folder, 'shared') }));
  const { workspace } = person.store;
  expect(await person.sync()).toEqual([]);
  expect(person.store.workspace).toBe(workspace);
});

test.each([
  ['profile.json', expectTeam],
  ['pool.json', expectLogs],
])('the export %s', (name, check) => {
  const editor = editorOf();
  expect(importExchange(editor, readFileSync(join(samples(), name), 'utf8'), name).skipped).toEqual([]);
  check(editor.inventory);
});
