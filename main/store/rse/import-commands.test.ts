import { expect, test } from 'vitest';
import { Editor } from '../../../app/profiles/editor';
import { emptyWorkspace } from '../../../app/profiles/workspace';
import { readLibrary } from '../../../app/user-actions/library';
import { importRse, readRse } from '.';
import { filesOf, folderWith, type Node, node, profile } from './testing/trees';

function set(name: string, properties: Record<string, unknown>, ...inner: Node[]): Node {
  const own = Object.entries(properties).map(([key, value]) => node('Property', key, { value }));
  return node('PropertySet', name, {}, ...own, ...inner);
}

const compiler = (name: string, menu: string, order: number) =>
  set(name + order, { name, current: `${name} \${resource_name}`, default: 'old', menu, order });

const TREE = profile(
  'pc',
  set(
    'UserActoins.default.Actions',
    {},
    set(
      'File',
      {},
      set('pack', {
        Order: 1,
        Command: 'tar cf all.tar ${resource_name}',
        Collect: 'True',
        Enable: 'False',
        FileTypes: ' ALL',
      }),
      set('lint', {
        Order: 0,
        Command: 'lint',
        Comment: 'Check it',
        Prompt: 'true ',
        SingleSelection: 'True',
        FileTypes: ' SHELL  BUILD',
      }),
      set('empty', { Order: 2 }),
    ),
    set('Folder', {}, set('pack', { Command: 'tar cf all.tar .', Refresh: 'True', FileTypes: 'BUILD' })),
  ),
  set(
    'UserActoins.default.FileTypes',
    {},
    set(
      'File',
      {},
      set('SHELL ', { Types: 'ksh, sh', Vendor: 'IBM' }),
      set('UNUSED', { Types: 'x', Vendor: 'IBM' }),
      set('BUILD', { Types: 'makefile.null,pom.xml,null' }),
    ),
  ),
  set(
    'CompileCommand.default',
    {},
    set('c', { sourcetype: 'c', lastcompilename: 'tcc' }, compiler('icc', 'Both', 0), compiler('tcc', 'Prompt', 1)),
    set('cc', { sourcetype: 'cc', lastcompilename: 'icc' }, compiler('icc', 'Both', 0)),
  ),
  set('CompileCommand.IBMi-QSYS', {}, set('C', {}, compiler('CRT', 'Both', 0))),
);

test('user actions, their file types and compile commands come along once, and wait for approval', async () => {
  const source = await readRse(folderWith(filesOf(TREE, 'PRF.pc')));
  const workspace = emptyWorkspace();
  const run = () => importRse(new Editor(workspace, [], []), source);
  const report = run();
  expect(report.commands).toBe(5);
  expect(report.skipped.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
    'empty: It is not valid: its command is empty.',
    'pc/CompileCommand.IBMi-QSYS: It is for a kind of system whose commands Yonder cannot run.',
  ]);
  const library = readLibrary(workspace);
  const [actions, commands, types] = [library.actions, library.compileCommands, library.fileTypes].map((items) =>
    items.filter(({ profile }) => profile),
  );
  expect(types.map(({ data }) => [data.name, ...data.patterns])).toEqual([
    ['SHELL (RSE)', '*.ksh', '*.sh'],
    ['BUILD', 'makefile', 'pom.xml', '*.'],
  ]);
  expect(actions.map(({ data: { order, ...data }, hidden }) => ({ ...data, hidden }))).toEqual([
    {
      name: 'lint',
      command: 'lint',
      comment: 'Check it',
      on: 'file',
      enablesFor: '1',
      promptFirst: true,
      fileTypes: types.map(({ id }) => id),
      hidden: false,
    },
    { name: 'pack', command: 'tar cf all.tar ${resource_name}', on: 'file', invokeOnce: true, hidden: true },
    { name: 'pack', command: 'tar cf all.tar .', on: 'folder', refreshAfter: true, hidden: false },
  ]);
  expect(commands.map(({ data }) => data)).toMatchObject([
    { name: 'icc', command: 'icc ${resource_name}', extensions: ['c', 'cc'] },
    { name: 'tcc', extensions: ['c'], promptFirst: true },
  ]);
  expect(Object.fromEntries(library.lastCompiled)).toEqual({ c: commands[1].id, cc: commands[0].id });
  expect([...actions, ...commands].every(({ withheld }) => withheld)).toBe(true);
  const before = structuredClone(workspace);
  expect(run().added).toEqual([]);
  expect(workspace).toEqual(before);
});
