import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/fixtures';

const TEAMS = ['Team 1', 'Team 2', 'Team 3', 'Team 4'];

test('a team is renamed under every filter at once, and kept on the host', async ({ launch, web1 }) => {
  const roster = join(web1.home, '.yonder-teams.json');
  const window = await launch();
  await window.expand('web1', 'Teams', 'All teams');
  await window.expectChildren(['web1', 'All teams'], TEAMS);
  await window.choose(window.node('web1', 'Teams'), 'New', 'Team Filter…');
  const form = await window.fill('New Team Filter', { Name: 'Twos', 'Team name': '*2' });
  await expect(form.getByRole('listitem')).toHaveText([/Team 2/]);
  await window.submit('New Team Filter', {}, 'Create');
  await window.expectChildren(['web1', 'Twos'], ['Team 2']);
  expect(existsSync(roster)).toBe(false);

  await window.choose(window.node('web1', 'Twos', 'Team 2'), 'Rename…');
  await expect((await window.fill('Rename Team', { Name: 'Team 3' })).getByRole('alert')).toContainText('in use');
  await window.submit('Rename Team', { Name: 'Crew 2' }, 'Rename');
  await window.expectChildren(['web1', 'Twos'], ['Crew 2']);
  await window.expectChildren(['web1', 'All teams'], ['Crew 2', 'Team 1', 'Team 3', 'Team 4']);
  await window.expectRows(['Crew 2']);
  expect(readFileSync(roster, 'utf8')).toContain('Crew 2');
});

test('developers are filtered, dragged onto a team, and given roles', async ({ launch }) => {
  const window = await launch();
  await window.choose(window.node('Local', 'Teams'), 'New', 'Team…');
  await window.submit('New Team', { Name: 'Empty' }, 'Create');
  await window.choose(window.node('Local', 'Teams'), 'New', 'Developer Filter…');
  await window.submit(
    'New Developer Filter',
    { Name: 'First', 'Team name': 'Team 1', 'Developer name': '* 1' },
    'Create',
  );
  await window.expectChildren(['First'], ['Developer 1']);
  await expect(window.node('First').locator('.icon')).toHaveClass(/icon-user-search/);

  await window.expand('Teams', 'All teams');
  await window.node('First', 'Developer 1').dragTo(window.node('Empty'));
  await expect(window.row('Developer 1')).toContainText('Empty');
  await window.expand('Empty');
  await window.expectChildren(['Empty'], ['Developer 1']);

  await window.choose(window.node('Empty', 'Developer 1'), 'Edit Roles…');
  await window.submit('Roles of Developer 1', { 'New roles': 'Gardener' }, 'Save');
  await expect(window.properties).toContainText('Gardener');
  await expect(window.row('Developer 1')).toContainText('Gardener');

  await window.choose(window.node('Empty'), 'Delete');
  await window.submit('Delete "Empty"?', {}, 'Delete');
  await window.expectChildren(['All teams'], TEAMS);
});
