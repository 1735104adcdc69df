import { existsSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseRoster } from './parse-roster';
import { sampleRoster } from './roster';
import { openTeams } from './testing/harness';

const roster = (changes) => JSON.stringify({ version: 1, teams: [], developers: [], ...changes });

it('is written at the first change, not before', async () => {
  const { one, team, context, file, text } = await openTeams();
  await team.drop(await one('Team 1'), [await one('Team 1/*')], context);
  expect(existsSync(file)).toBe(false);
  await team.rename(await one('Team 1'), 'Core', context);
  const expected = sampleRoster();
  expected.teams[0].name = 'Core';
  expect(JSON.parse(text())).toEqual(expected);
});

it('loses none of several changes made at once', async () => {
  const { list, team, context, names } = await openTeams();
  await Promise.all((await list('*')).map((resource, at) => team.rename(resource, `T${at}`, context)));
  expect(await names('*')).toEqual(['T0', 'T1', 'T2', 'T3']);
});

it('reads a file that someone wrote by hand, and keeps its extra keys', async () => {
  const { file, one, team, context, text, names } = await openTeams();
  const teams = [{ id: 1, name: ' Ops ', room: 'B', developers: [7, '7'] }];
  writeFileSync(
    file,
    `\ufeff${roster({ note: 'n', teams, developers: [{ id: 7, name: 'Seven', department: 42 }] })}\r\n`,
  );
  expect(await names('Ops/*')).toEqual(['Seven']);
  await team.rename(await one('Ops'), 'Core', context);
  expect(JSON.parse(text())).toMatchObject({ note: 'n', teams: [{ name: 'Core', room: 'B', developers: ['7'] }] });
});

it.each([
  ['', 'is damaged: it is empty'],
  ['{\n"version": 1,\n}', 'is damaged: it is not valid JSON on line 3'],
  ['[]', 'it must hold an object'],
  ['{}', 'its version must be 1'],
  [roster({ version: 2 }), 'has version 2, but this Teams reads version 1. Update Yonder.'],
  [roster({ teams: {} }), 'teams must be a list'],
  [roster({ teams: [{ id: 'a', name: '' }] }), 'teams[0].name is empty'],
  [roster({ teams: [{ id: 'a', name: 'A', developers: ['x'] }] }), 'teams[0] has the developer "x", who is not'],
  [roster({ developers: [1, 1].map((id) => ({ id, name: 'A' })) }), 'developers[1] repeats the id "1"'],
  [roster({ note: 'x'.repeat(1 << 20) }), 'is larger than 1 MiB'],
])('is never overwritten when it is bad (%#)', async (content, cause) => {
  const { file, one, list, team, context, text, published } = await openTeams();
  const shown = await one('Team 1');
  writeFileSync(file, content);
  await expect(list('*')).rejects.toThrow(cause);
  await expect(team.rename(shown, 'Core', context)).rejects.toThrow('~/.yonder-teams.json');
  expect([text() === content, published]).toEqual([true, []]);
});

it('does not grow past what it can read', async () => {
  const { file, run, user, names } = await openTeams();
  writeFileSync(file, roster({ note: 'x'.repeat((1 << 20) - 100) }));
  await expect(run('newTeam', [], user({ name: 'Core' }))).rejects.toThrow('would be larger than 1 MiB');
  expect(await names('*')).toEqual([]);
});

it('refuses nesting that could not be written back', () => {
  const text = roster({ note: 0 }).replace(':0', `:${'['.repeat(100_000)}${']'.repeat(100_000)}`);
  expect(() => parseRoster(text, 'It')).toThrow('It is damaged: it is nested more than 32 deep');
});

it('gives any JSON a roster or a sentence', () => {
  const list = fc.array(fc.record({ id: fc.jsonValue(), name: fc.string(), roles: fc.jsonValue() }));
  fc.assert(
    fc.property(fc.oneof(list, fc.jsonValue()), fc.oneof(list, fc.jsonValue()), (teams, developers) => {
      try {
        expect(parseRoster(roster({ teams, developers }), 'It').teams).toHaveLength(teams.length);
      } catch (error) {
        expect(error).toMatchObject({ code: 'invalid', message: expect.stringContaining('It is damaged') });
      }
    }),
  );
});
