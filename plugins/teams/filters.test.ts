import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FILTER_PANES } from './filters';
import { Names } from './names';
import { openTeams } from './testing/harness';

it.each([
  ['*', 'team', ['Team 1', 'Team 2', 'Team 3', 'Team 4']],
  ['*2', 'team', ['Team 2']],
  [' Team ? ', 'team', ['Team 1', 'Team 2', 'Team 3', 'Team 4']],
  ['team 1', 'team', []],
  ['Team 3/*', 'developer', ['Developer 5', 'Developer 6']],
  ['Team 3/', 'developer', ['Developer 5', 'Developer 6']],
  ['Team 1/*2', 'team', ['Developer 2']],
  ['*/*3', 'developer', ['Developer 3']],
  ['/*8', 'developer', ['Developer 8']],
  ['Nobody/*', 'developer', []],
])('resolves %j of the type %s', async (text, type, expected) => {
  expect(await (await openTeams()).names(text, type)).toEqual(expected);
});

it('ignores letter case where the host does', async () => {
  expect(await (await openTeams({ caseSensitive: false })).names('team 1/DEV*1')).toEqual(['Developer 1']);
});

it('says how a developer filter is written', async () => {
  await expect((await openTeams()).list('Team 1', 'developer')).rejects.toThrow('Write TEAM/DEVELOPER');
});

it('matches as a regular expression would', () => {
  const spelling = { '*': '.*', '?': '.', '%ast.': '\\*', '.': '\\.', a: 'a', b: 'b', '😀': '😀' };
  const patterns = fc.array(fc.constantFrom(...Object.keys(spelling)), { maxLength: 6 });
  const names = fc.string({ unit: fc.constantFrom('a', 'b', '*', '.', '😀'), maxLength: 6 });
  const agrees = fc.property(patterns, names, (tokens, name) => {
    const expected = new RegExp(`^${tokens.map((token) => spelling[token]).join('')}$`, 'u').test(name);
    expect(new Names(true).matching(tokens.join(''), [{ name }]).length === 1).toBe(expected);
  });
  fc.assert(agrees, { numRuns: 3000 });
  expect(new Names(true).matching(`${'*a'.repeat(50)}b`, [{ name: 'a'.repeat(100) }])).toEqual([]);
});

it.each([
  ['team', '*2', { team: '*2' }],
  ['developer', 'Team 1/a/b', { team: 'Team 1', developer: 'a/b' }],
  ['developer', '/*', { team: '', developer: '*' }],
])('the %s pane edits %j', (type, text, values) => {
  expect(FILTER_PANES[type].parse(text)).toEqual(values);
  expect(FILTER_PANES[type].print(values)).toBe(text);
});

it('the panes refuse what makes no filter string', () => {
  expect(() => FILTER_PANES.team.print({ team: ' ' })).toThrow('Enter the name of a team');
  expect(() => FILTER_PANES.team.parse('Team 1/*')).toThrow('is a developer filter');
  expect(() => FILTER_PANES.developer.print({ team: 'a/b' })).toThrow("can't hold /");
});
