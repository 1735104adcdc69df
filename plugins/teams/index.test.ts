import { describe, expect, it } from 'vitest';
import { developerPage, editRoles, teamPage } from '.';
import { openTeams } from './testing/harness';

it('uses the link only from connect on', async () => {
  const { calls, service, context } = await openTeams();
  expect(calls).toEqual([]);
  await service.connect(context);
  expect(calls).toEqual(['home']);
});

it('shows one developer under several teams', async () => {
  const { team, one, context } = await openTeams();
  const [first, second] = [
    await team.children(await one('*1'), context),
    await team.children(await one('*2'), context),
  ];
  expect(first.map(({ name }) => name)).toEqual(['Developer 1', 'Developer 2', 'Developer 3']);
  expect(second[0].absoluteName).toBe(first[2].absoluteName);
  expect(second[0].attributes).toMatchObject({ id: '1003', department: 'Platform', teams: 'Team 1, Team 2' });
});

describe('rename', () => {
  it('keeps the absolute name, and tells only of the developers whose Teams property changed', async () => {
    const { team, one, context, names, published } = await openTeams();
    const before = await one('Team 3');
    expect(await team.rename(before, 'Core 2', context)).toEqual({ ...before, name: 'Core 2' });
    expect(await names('*2')).toEqual(['Team 2', 'Core 2']);
    expect(published).toEqual(['changed developer:1005', 'changed developer:1006']);
  });

  it('refuses a name in use, by the letter case of the host', async () => {
    const { team, developer, one, context } = await openTeams({ caseSensitive: false });
    const first = await one('Team 1');
    expect(await team.namesInUse(first, context)).toEqual(['Team 2', 'Team 3', 'Team 4']);
    await expect(team.rename(first, 'TEAM 2', context)).rejects.toMatchObject({ code: 'exists' });
    await expect(developer.rename(await one('/*1'), 'Developer 6', context)).rejects.toMatchObject({ code: 'exists' });
    expect((await team.rename(first, 'TEAM 1', context)).name).toBe('TEAM 1');
  });

  it.each(['', ' a', 'a/b', 'a*', 'a\nb', 'a'.repeat(101)])('refuses %j for a team', async (name) => {
    const { team, one, context } = await openTeams();
    await expect(team.rename(await one('*1'), name, context)).rejects.toThrow(team.validateName(name));
    expect(team.validateName(name)).toMatch(/\.$/);
  });
});

it('adds a developer who is dropped on a team, once', async () => {
  const { team, developer, one, context, names, published } = await openTeams();
  expect([developer.canDrag, team.accepts]).toEqual([true, ['developer']]);
  await team.drop(await one('Team 3'), [await one('/*1'), await one('/*5')], context);
  expect(await names(team.toFilterString(await one('Team 3')))).toEqual(['Developer 1', 'Developer 5', 'Developer 6']);
  expect(published).toEqual(['changed team:3', 'changed developer:1001']);
});

it('deletes a team but not its developers, and a developer from every team', async () => {
  const { team, developer, one, context, names } = await openTeams();
  const third = await one('Team 3');
  await team.delete(third, context);
  await developer.delete(await one('/*3'), context);
  expect(await names('*')).toEqual(['Team 1', 'Team 2', 'Team 4']);
  expect([await names('*/*3'), await names('*/*6'), await names('/*6')]).toEqual([[], [], ['Developer 6']]);
  await expect(team.delete(third, context)).rejects.toMatchObject({ code: 'not-found' });
});

describe('actions', () => {
  it('New Team checks the name as it is typed, and again in the roster of the moment', async () => {
    const { run, user, names, published } = await openTeams();
    await expect(run('newTeam', [], user({ name: 'Team 1' }))).rejects.toThrow('Blocked: There is already a team');
    const rival = () => run('newTeam', [], user({ name: ' Core ' }));
    await expect(run('newTeam', [], user({ name: 'Core' }, rival))).rejects.toMatchObject({ code: 'exists' });
    expect(await names('C*')).toEqual(['Core']);
    expect(published).toEqual([expect.stringMatching(/^created team:/)]);
  });

  it('New Developer suggests a free id and the selected team', async () => {
    const { run, user, one, published } = await openTeams();
    await run('newDeveloper', [await one('Team 2')], user({ name: 'Ninth', department: 'Docs' }));
    expect((await one('Team 2/N*')).attributes).toMatchObject({ id: '1009', department: 'Docs', teams: 'Team 2' });
    expect(published).toEqual(['changed team:2', 'created developer:1009']);
    await expect(run('newDeveloper', [], user({ name: 'Tenth', id: '1009' }))).rejects.toThrow('already has this id');
  });

  it('Add Developers offers those who are not on the team', async () => {
    const { run, user, one, forms, names } = await openTeams();
    await run('addDevelopers', [await one('Team 3')], user({ developers: ['developer:1008'] }));
    expect(forms[0].fields[0].choices).toHaveLength(6);
    expect(await names('Team 3/*')).toEqual(['Developer 5', 'Developer 6', 'Developer 8']);
  });

  it('Remove from Team asks only if there is a choice, and suggests the team that they are listed for', async () => {
    const { run, one, forms } = await openTeams();
    await run('removeFromTeam', [await one('/*2')]);
    expect([forms, (await one('/*2')).attributes.onTeam]).toEqual([[], false]);
    const listed = await one('Team 2/*3');
    await run('removeFromTeam', [listed]);
    await expect(run('removeFromTeam', [listed])).rejects.toThrow('Blocked: Choose a team.');
    expect((await one('/*3')).attributes.teams).toBe('Team 1');
  });

  it("Edit Roles applies the user's changes beside those made meanwhile", async () => {
    const { selecting, user, one, forms, published } = await openTeams();
    const second = await one('/*2');
    const rival = () => editRoles(selecting(second, user({ newRoles: 'Writer' })));
    await editRoles(selecting(second, user({ roles: ['Reviewer'], newRoles: 'On call, ,Tester' }, rival)));
    expect(forms[0].fields[0].value).toEqual(['Programmer', 'Reviewer']);
    expect((await one('/*2')).attributes.roles).toBe('Reviewer, Writer, On call, Tester');
    expect(published).toEqual(['refresh', 'refresh']);
  });
});

it('has property pages, one of which changes the department', async () => {
  const { selecting, one } = await openTeams();
  expect((await teamPage(selecting(await one('Team 3')))).facts).toEqual([
    { label: 'Developer 5', value: 'Programmer, Reviewer' },
    { label: 'Developer 6', value: 'Programmer, Reviewer, Tester' },
  ]);
  const page = await developerPage(selecting(await one('/*1')));
  expect(page.facts).toContainEqual({ label: 'Teams', value: 'Team 1, Team 4' });
  await page.apply({ department: 'Docs' });
  await expect(page.apply({ department: 'a\nb' })).rejects.toMatchObject({ code: 'invalid' });
  expect((await one('/*1')).attributes.department).toBe('Docs');
});
