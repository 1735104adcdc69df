import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './hosts/scratch';
import { expectAccessible } from './support/axe';
import { expect, test } from './support/fixtures';
import { installPlugin } from './support/plugins';
import { User } from './support/user';

function textOf(folder: string): string {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8')).join('');
}

test('two people share a profile: edits arrive, and a conflict keeps both', async ({ launch, user: ann }) => {
  const bob = new User();
  const folder = scratchFolder('team');
  const [annWindow, bobWindow] = [await launch({ as: ann }), await launch({ as: bob })];
  for (const window of [annWindow, bobWindow]) {
    await window.chooseForWindow('Profiles');
    await window.page.getByRole('button', { name: 'New Profile…' }).click();
    await window
      .dialog('New Profile')
      .getByLabel(/Share it/)
      .check();
    if (window === annWindow) await expectAccessible(window.page, { within: 'dialog' });
    await window.submit('New Profile', { Name: 'Team', Folder: folder }, 'Create');
  }
  await annWindow.page.getByRole('button', { name: 'New Connection' }).click();
  await annWindow.submit(
    'New Connection',
    { Host: '127.0.0.1', Name: 'db', User: 'ann-login', Profile: 'Team (shared)' },
    'Add',
  );
  await annWindow.choose(annWindow.node('db', 'Files'), 'New', 'Filter Pool…');
  await annWindow.submit('New Filter Pool', { Name: 'Ops', Profile: 'Team (shared)' }, 'Create');
  await expect(annWindow.page.getByRole('region', { name: 'Team' })).toContainText('1 pool');
  await ann.json('filter', 'add', 'db/Files', 'Logs', '/var/log/*', '--pool', 'Ops');
  await bobWindow.expand('db', 'Files');
  await bobWindow.expectChildren(['db', 'Files'], ['My Home', 'Root', 'Logs']);
  expect(textOf(folder)).toContain('/var/log/*');
  expect(textOf(folder)).not.toContain('ann-login');

  // Both rename the one filter while the folder is out of reach.
  await annWindow.expand('db', 'Files');
  renameSync(folder, `${folder}-away`);
  for (const [window, name] of [
    [annWindow, 'Ann logs'],
    [bobWindow, 'Bob logs'],
  ] as const) {
    await window.choose(window.node('db', 'Logs'), 'Rename…');
    await window.submit('Rename Filter', { Name: name }, 'Rename');
  }
  renameSync(`${folder}-away`, folder);
  for (const window of [annWindow, bobWindow]) {
    await expect(window.page.getByRole('group', { name: /Conflict/ })).toContainText(
      /Ann logs.*Bob logs|Bob logs.*Ann logs/,
      { timeout: 30_000 },
    );
  }
  await bobWindow.page.getByRole('button', { name: 'Keep Yours' }).click();
  for (const window of [annWindow, bobWindow]) {
    await window.expectChildren(['db', 'Files'], ['My Home', 'Root', 'Bob logs']);
    await expect(window.page.getByRole('group', { name: /Conflict/ })).toBeHidden();
  }
  await bobWindow.page.getByLabel('Active').click();
  await expect(bobWindow.node('db')).toBeHidden();
});

test("a profile on a host is shared, and a teammate's command waits for approval", async ({
  launch,
  user: ann,
  web1,
}) => {
  const bob = new User().sshConfig(web1.hostBlock('web1'));
  web1.write({ 'team/': '' });
  for (const user of [ann, bob]) {
    installPlugin(
      user,
      {
        id: 'jobs',
        sharedObjectFactory: [{ name: 'job', class: 'create', properties: { runsCommand: 'true' } }],
        popupMenus: [
          {
            id: 'jobs',
            objectClass: 'connection',
            actions: [
              { id: 'jobs.add', label: 'Add Job', class: 'add' },
              { id: 'jobs.list', label: 'List Jobs', class: 'list' },
            ],
          },
        ],
      },
      {
        'index.js': `exports.create = (description, [data]) => data;
          exports.add = async ({ profileObjects }) => { await profileObjects.put('job', { name: 'Clean', command: 'make clean' }, { profile: 'Team' }); };
          exports.list = async ({ profileObjects, ui }) => ui.message('Jobs: ' + (await profileObjects.list('job')).length);`,
      },
    );
    await user.json('profile', 'add', 'Team', '--shared', 'web1:team');
  }
  await bob.json('run', 'jobs.add', '--node', 'Local');
  await bob.json('profile', 'sync');
  const window = await launch();
  await window.choose(window.node('web1'), 'Connect');
  await window.page.getByRole('button', { name: '1 profile notice' }).click();
  await window.choose(window.node('Local'), 'List Jobs');
  await expect(window.messages).toContainText('Jobs: 0');
  await window.page.getByRole('button', { name: 'Review…' }).click();
  await expect(window.dialog('Allow this to run?')).toContainText('make clean');
  await expectAccessible(window.page, { within: 'dialog' });
  await window.submit('Allow this to run?', {}, 'Approve');
  await expect(window.page.getByRole('button', { name: 'Review…' })).toBeHidden();
  await window.choose(window.node('Local'), 'List Jobs');
  await expect(window.messages).toContainText('Jobs: 1');
});

test('an RSE workspace is previewed and imported once, and a profile exported', async ({ launch, user }) => {
  const profile = 'ws/.metadata/.plugins/org.eclipse.rse.core/profiles/PRF.mine_0';
  const node = (name: string, type: string, ...lines: string[]) =>
    [`00-name=${name}`, `01-type=${type}`, ...lines].join('\n');
  user.write({
    [`${profile}/node.properties`]: node(
      'mine',
      'Profile',
      '03-attr.defaultPrivate=true',
      '03-attr.isActive=true',
      '05-ref.00000=H.board_0',
      '05-ref.00001=H.old_0',
    ),
    [`${profile}/H.board_0/node.properties`]: node(
      'board',
      'Host',
      '03-attr.hostname=127.0.0.1',
      '03-attr.systemType=org.eclipse.rse.systemtype.ssh',
    ),
    [`${profile}/H.old_0/node.properties`]: node('old', 'Host', '03-attr.systemType=org.eclipse.rse.systemtype.ssh'),
  });
  const window = await launch();
  await window.page.getByRole('button', { name: 'Import…' }).click();
  const preview = (await window.fill('Import', { From: '~/ws' })).getByRole('region', { name: 'Preview' });
  await expect(preview).toContainText('Adds 1 connection');
  await expect(preview).toContainText(/Skipped the connection "old"/);
  expect(await user.labels('connection', 'ls')).toEqual(['Local']);
  await expectAccessible(window.page, { within: 'dialog' });
  await window.submit('Import', {}, 'Import');
  await expect(window.node('board')).toBeVisible();
  await window.chooseForWindow('Import…');
  await window.fill('Import', { From: '~/ws' });
  await expect(preview).toContainText('Adds 0 connections');
  await window.page.keyboard.press('Escape');

  await window.chooseForWindow('Profiles');
  await window.page.getByRole('region', { name: 'Personal' }).getByRole('button', { name: 'Export…' }).click();
  await window.submit('Export "Personal"', {}, 'Export');
  expect(await new User().json('import', join(user.home, 'Personal.yonder.json'))).toMatchObject({ connections: 1 });
});
