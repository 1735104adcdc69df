import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitsScope } from '../menus/scope';
import { ENVIRONMENT, file, node } from '../menus/testing/subjects';
import { readJsonManifest } from './read-json';
import { MAX_MANIFEST_SIZE } from './tree';

const FILE = '/plugins/acme/plugin.json';
const ACTION = { id: 'a', label: 'A', class: 'A' };
const read = (manifest: unknown) => readJsonManifest(JSON.stringify(manifest), FILE);
const withActions = (...actions: object[]) => read({ popupMenus: [{ id: 'c', actions }] });
const actionsOf = ({ manifest }: ReturnType<typeof read>) => manifest?.contributions[0]?.actions;
const messagesOf = ({ problems }: ReturnType<typeof read>) =>
  problems.map(({ severity, message }) => `${severity}: ${message}`);

describe('a file that cannot be used', () => {
  test.each([
    ['{\n"id": "a"\n"name": "b"}', 3, 'expected a comma'],
    ['{\n"id": "a', 2, 'no closing quote'],
    ['{\n\n"main": "lib\\x.js"}', 3, 'a backslash that escapes nothing'],
    ['{\n“id”: 1}', 2, 'straight double quotes'],
    ['{"popupMenus": [\n', 2, 'expected a closing ]'],
    [' \n', 1, 'is empty'],
    ['[]', 1, 'must be an object'],
    ['{\n"manifestVersion": 2}', 2, 'Update Yonder'],
    ['{\n"id": "../a"}', 2, '"id" must be letters'],
    ['{\n"main": "..\\\\other\\\\index.js"}', 2, "inside the plug-in's folder"],
    ['['.repeat(100_000), 1, 'more than 100 levels'],
    [`{}${' '.repeat(MAX_MANIFEST_SIZE)}`, 1, 'larger than 8 MiB'],
  ])('gives file, line and cause, case %#', (text, line, cause) => {
    const { manifest, problems } = readJsonManifest(text, FILE);
    expect(manifest).toBeUndefined();
    expect(problems).toEqual([{ file: FILE, line, severity: 'error', message: expect.stringContaining(cause) }]);
  });
});

describe('a bad entry', () => {
  test.each([
    [{ enablesFor: 'many' }, '"enablesFor" must be *, !, ?, +, multiple'],
    [{ enablesFor: -1 }, 'not "-1"'],
    [{ label: ' ' }, 'needs "label"'],
    [{ label: ['x'] }, '"label" must be text, not a list'],
    [{ command: 'ls' }, 'either "class" or "command"'],
    [{ state: 'on' }, '"state" must be true or false'],
    [{ accelerator: 'Hyper+K' }, '"accelerator" must be keys'],
    [{ enablement: { objectStat: {} } }, 'Did you mean "objectState"?'],
    [{ enablement: { not: {} } }, '"not" needs an expression'],
    [{ enablement: { objectState: { name: 'isfile' } } }, 'needs "value"'],
  ])('is left out, and the others load: %j', (fault, cause) => {
    const bad = JSON.stringify({ ...ACTION, id: 'bad', ...fault });
    const reading = readJsonManifest(
      `{"popupMenus": {"id": "c", "actions": [\n${bad},\n${JSON.stringify(ACTION)}]}}`,
      FILE,
    );
    expect(actionsOf(reading)?.map(({ id }) => id)).toEqual(['a']);
    expect(reading.problems).toEqual([
      { file: FILE, line: 2, severity: 'error', message: expect.stringContaining(cause) },
    ]);
    expect(reading.problems[0]?.message).toContain('The action "bad" is left out.');
  });

  test('a bad filter takes its contribution with it', () => {
    const reading = read({ popupMenus: [{ id: 'c', filter: [{ value: 'x' }], actions: [ACTION] }, { id: 'd' }] });
    expect(reading.manifest?.contributions.map(({ id }) => id)).toEqual(['d']);
  });

  test('problems are listed up to a limit', () => {
    const { problems } = read({ popupMenus: Array(5000).fill({}) });
    expect([problems.length, problems.at(-1)?.message]).toEqual([501, 'There are more errors, which are not listed.']);
  });

  test('no value in any place makes the reader throw', () => {
    const keys = `popupMenus actions menus separators filter visibility and not objectState objectClass id label name
      value class icon extensions subsystemConfigurations defaultFilters strings sharedObjectFactory properties
      propertyPages systemTypes __proto__ constructor`.split(/\s+/);
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom('a', '', '%', 1, true, null),
        fc.array(tie('value'), { maxLength: 2 }),
        tie('object'),
        tie('object'),
      ),
      object: fc
        .dictionary(fc.constantFrom(...keys), tie('value'), { maxKeys: 4 })
        .map((members) => ({ id: 'a', name: 'a', label: 'a', class: 'a', ...members })),
    }));
    fc.assert(
      fc.property(value, (given) => {
        const { manifest, problems } = read(given);
        expect(manifest !== undefined || problems.some(({ severity }) => severity === 'error')).toBe(true);
      }),
      { numRuns: 500 },
    );
  });
});

describe('actions', () => {
  test('two with one id both load, with a warning', () => {
    const reading = withActions(ACTION, ACTION);
    expect(new Set(actionsOf(reading)?.map(({ key }) => key)).size).toBe(2);
    expect(messagesOf(reading)).toEqual(['warning: The action id "a" is already used on line 1. Both actions show.']);
  });

  test('one with neither class nor command is unavailable', () => {
    const actions = actionsOf(withActions({ id: 'a', label: 'A' }, { id: 'b', label: 'B', command: 'ls' }));
    expect(actions?.map(({ unavailable }) => unavailable)).toEqual([
      'This action has neither a class nor a command.',
      undefined,
    ]);
  });

  test.each([
    ['&Open && Close@Ctrl+O', 'Open & Close', 'Ctrl+O'],
    ['Run\tF5', 'Run', 'F5'],
    ['Cut & Paste (&P)', 'Cut & Paste', undefined],
    ['Mail root@a', 'Mail root@a', undefined],
  ])('the label %j', (written, label, accelerator) => {
    const [action] = actionsOf(withActions({ ...ACTION, label: written })) ?? [];
    expect([action?.label, action?.accelerator]).toEqual([label, accelerator]);
  });

  test('an unknown key or icon is left out, with the nearest known one', () => {
    const reading = withActions({ ...ACTION, icon: 'foldr', tooltp: 'x' }, { ...ACTION, id: 'b', icon: 'Folder' });
    expect(actionsOf(reading)?.map(({ icon }) => icon)).toEqual([undefined, 'folder']);
    expect(messagesOf(reading)).toEqual([
      'warning: "tooltp" is not known in this action, and is ignored. Did you mean "tooltip"?',
      'warning: Yonder has no icon "foldr". It is left out. Did you mean "folder"?',
    ]);
  });
});

test('a built-in type in the wrong case gets a warning', () => {
  expect(messagesOf(read({ popupMenus: [{ id: 'c', typefilter: 'PGM; File', namefilter: 'File' }] }))).toEqual([
    'warning: Letter case counts in "typefilter". Did you mean "file", not "File"?',
  ]);
});

test.each([
  [undefined, ['a.txt', 'sleep']],
  ['connection, pool', ['web1', 'Logs']],
  ['org.eclipse.rse.core.model.IHost', ['web1']],
  ['org.eclipse.rse.core.filters.ISystemFilterReference', ['Old']],
  ['org.eclipse.rse.subsystems.files.core.subsystems.IRemoteFile', ['a.txt']],
  ['org.eclipse.rse.subsystems.files.core.subsystems.IRemoteFileSubSystem', ['Files']],
  ['org.eclipse.rse.subsystems.processes.core.subsystem.IRemoteProcess', ['sleep']],
  ['com.acme.IRemoteFile', []],
])('objectClass %s fits %j, in contributions and property pages alike', (objectClass, names) => {
  const subjects = [
    ...[node('connection', 'web1'), node('subsystem', 'Files'), node('pool', 'Logs'), node('filter', 'Old')],
    ...[file('/a.txt'), { ...file('/sleep'), typeCategory: 'processes' }],
  ];
  const { manifest } = read({
    popupMenus: [{ id: 'c', objectClass }],
    propertyPages: [{ id: 'p', name: 'P', objectClass }],
  });
  const fitting = [manifest?.contributions[0], manifest?.propertyPages[0]].map((declared) =>
    subjects.filter((subject) => declared && fitsScope(declared.scope, [subject], ENVIRONMENT)).map(({ name }) => name),
  );
  expect(fitting).toEqual([names, names]);
});

test('takes comments, trailing commas and keys in any case, and fills in defaults', () => {
  const text =
    '\ufeff{ // A comment\n"SubsystemConfigurations": [{"ID": "x", "name": "X", "class": "X", "icon": null,},], "systemTypes": {"id": "vms"}}';
  const { manifest, problems } = readJsonManifest(text, FILE);
  expect(problems).toEqual([]);
  expect(manifest).toMatchObject({
    id: 'acme',
    name: 'acme',
    main: 'index.js',
    configurations: [
      { category: 'x', filterFamily: 'x', priority: 1000, systemTypeIds: [], filterTypes: [{ id: 'default' }] },
    ],
    systemTypes: [{ id: 'vms', name: 'vms', caseSensitive: true }],
  });
});

test('a plug-in declares a point of its own, and extends those of others', () => {
  const extensions = { checks: [{ level: 1 }], 'other.tools': { name: 'x' } };
  const { manifest, problems } = read({ extensionPoints: [{ id: 'checks' }], extensions });
  expect(problems).toEqual([]);
  expect(manifest).toMatchObject({
    extensionPoints: [{ id: 'acme.checks' }],
    extensions: [
      { point: 'acme.checks', data: { level: 1 } },
      { point: 'other.tools', data: { name: 'x' } },
    ],
  });
});
