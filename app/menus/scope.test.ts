import { describe, expect, test } from 'vitest';
import type { Expression, Scope, Subject } from './model';
import { fitsScope } from './scope';
import { contribution, ENVIRONMENT, file, LOCAL, node, SSH, WINDOWS } from './testing/subjects';

const fits = (scope: Partial<Scope>, ...selection: Subject[]) =>
  fitsScope(contribution(scope).scope, selection, ENVIRONMENT);
const has = (subject: Subject, name: string, value: string) =>
  fits({ kinds: ['view'], filters: [{ name, value }] }, subject);
const state = (name: string, value: string): Expression => ({ op: 'objectState', name, value });
const inCategory = (category: string): Subject => ({
  ...file('/x', { ...SSH, configuration: { id: 'other', category } }),
  typeCategory: category,
});

const JAVA = file('/src/Main.java');
const PROGRAM: Subject = {
  ...inCategory('objects'),
  resource: { absoluteName: 'LIB/A', name: 'A', type: '*PGM', subtype: 'RPGLE', subsubtype: 'v7', hasChildren: false },
};

describe('scoping attributes', () => {
  test.each<[keyof Scope, Subject, string[], string[]]>([
    ['subsystemconfigurationid', JAVA, ['ssh.files', '*.files', 'x; ssh.*', '*'], ['local.files', 'SSH.files', 'ssh']],
    ['subsystemconfigurationCategory', JAVA, ['files', 'f*', 'jobs , files'], ['nativefiles', 'commands']],
    ['subsystemconfigurationCategory', inCategory('commands'), ['commands', 'shells'], ['jobs']],
    ['subsystemconfigurationCategory', inCategory('processes'), ['processes', 'jobs'], ['shells']],
    ['typecategoryfilter', inCategory('processes'), ['processes', 'jobs', 'pro*'], ['files']],
    ['systemTypes', JAVA, ['Linux', 'LINUX', 'Local; linux', 'a,Linux', 'org.eclipse.rse.systemtype.linux'], ['Unix']],
    ['namefilter', JAVA, ['Main.java', '*.java', 'M*n*.*a', '*ai*', 'Mai?.java'], ['*.JAVA', 'Main', '[M]*', '*.c,*']],
    ['namefilter', file('/C:/Main.java', WINDOWS), ['main.JAVA', '*.Java'], ['*.c']],
    ['namefilter', file('/a*b'), ['a%ast.b', '*%ast;*'], ['%ast.b']],
    ['typefilter', JAVA, ['file', 'folder,file'], ['folder', 'File']],
    ['typefilter', PROGRAM, ['%ast.PGM', '%ast;PGM', '*PGM'], ['%ast.GM', 'PGM']],
    ['subtypefilter', JAVA, ['java', 'j*'], ['subfolder']],
    ['subtypefilter', file('/'), ['root'], ['subfolder']],
    ['subtypefilter', file('/src/'), ['subfolder'], ['root']],
    ['subsubtypefilter', PROGRAM, ['v7', 'v?'], ['v8']],
    ['subsubtypefilter', JAVA, ['*'], ['v*']],
  ])('%s, case %#', (attribute, subject, fitting, others) => {
    expect([...fitting, ...others].filter((text) => fits({ [attribute]: text }, subject))).toEqual(fitting);
  });

  test('all must fit', () => {
    const scope = { typefilter: 'file', namefilter: '*.java', subsystemconfigurationid: 'local.files' };
    const subjects = [file('/A.java', LOCAL), JAVA, file('/A.java/', LOCAL), file('/A.c', LOCAL)];
    expect(subjects.map((subject) => fits(scope, subject))).toEqual([true, false, false, false]);
  });

  test('every selected object must fit, each by the letter case of its own host', () => {
    expect(fits({ namefilter: '*.java' }, JAVA, file('/B.JAVA', WINDOWS))).toBe(true);
    expect(fits({ namefilter: '*.java' }, JAVA, file('/B.JAVA'))).toBe(false);
  });

  test('only a contribution for the view fits an empty selection', () => {
    expect([fits({}), fits({ kinds: ['view'] }), fits({ kinds: [] }, JAVA)]).toEqual([false, true, false]);
  });
});

describe('object states', () => {
  const SCRIPT = file('/bin/run.sh', SSH, { mode: 0o755, link: 'x' });

  test.each<[string, Subject, string[], string[]]>([
    ['name', JAVA, ['Main.java', 'Ma*', '*'], ['main.java', '*.java', 'M?in.java', 'Main']],
    ['NAME', file('/Main', WINDOWS), ['main', 'MA*'], ['ain']],
    ['type', JAVA, ['File', 'file'], ['Folder', 'F*']],
    ['type', file('/'), ['Root'], ['Folder']],
    ['systemType', JAVA, ['Linux', 'Unix,linux', 'Unix; Linux'], ['Unix', 'L*']],
    ['systemTypeId', JAVA, ['linux', 'org.eclipse.rse.systemtype.linux'], ['org.eclipse.rse.systemtype.unix']],
    ['subsystemConfigurationId', JAVA, ['ssh.files', 'a,ssh.files'], ['ssh.*']],
    ['subsystemConfigurationId', node('connection', 'web1'), [], ['ssh.files']],
    ['subsystemConfigurationCategory', node('pool', 'Logs'), ['files', 'jobs;files'], ['jobs']],
    ['absolutePath', JAVA, ['/src/Main.java', '/src/*'], ['/src', '/SRC/*']],
    ['extension', JAVA, ['java', 'c java', 'c,ja*'], ['JAVA', '.java']],
    ['extension', file('/Makefile'), [], ['*', 'Makefile']],
    ['classification', SCRIPT, ['*LINK*script*', 'symbolic link(executable(script))'], ['file', '*binary*']],
    ['classification', file('/src/'), ['directory'], ['file']],
    ['size', file('/a', SSH, { size: 12 }), ['12'], ['1']],
    ['canrename', JAVA, ['true', 'TRUE'], ['false']],
    ['origin', { ...node('connection', 'web1'), states: { origin: 'saved' } }, ['saved'], ['local']],
    ['isfile', node('filter', 'Logs'), [], ['true', 'false']],
    ['unheard', JAVA, [], ['true', 'false', '']],
    ['constructor', JAVA, [], ['true', String(Object)]],
  ])('%s, case %#', (name, subject, holding, others) => {
    expect([...holding, ...others].filter((value) => has(subject, name, value))).toEqual(holding);
  });

  test.each<[string, Subject, Subject]>([
    ['hasChildren', file('/src/'), JAVA],
    ['isRemote', JAVA, file('/a', LOCAL)],
    ['connected', node('connection', 'a'), node('connection', 'b', { ...SSH, connected: false })],
    ['offline', node('subsystem', 'a', { ...SSH, offline: true }), node('subsystem', 'b')],
    ['isroot', file('/'), file('/a.root')],
    ['isfile', JAVA, file('/src/')],
    ['isdirectory', file('/src/'), JAVA],
    ['ishidden', file('/.profile'), JAVA],
    ['canread', JAVA, file('/a', SSH, { readable: false })],
    ['canwrite', JAVA, file('/a', SSH, { writable: false })],
    ['isbinary', file('/a.PNG'), SCRIPT],
    ['istext', JAVA, file('/bin/ls', SSH, { mode: 0o755 })],
    ['isarchive', file('/a.tar.gz'), file('/a.gz')],
    ['isvirtual', file('/a.zip/b', SSH, { virtual: true }), file('/a.zip')],
    ['isexecutable', SCRIPT, file('/src/', SSH, { mode: 0o755 })],
    ['isexecutable', file('/C:/a.exe', WINDOWS), file('/C:/a.txt', WINDOWS, { mode: 0o777 })],
    ['islink', SCRIPT, JAVA],
  ])('%s is true or false', (name, yes, no) => {
    const answers = [yes, no].map((subject) => ['true', 'false', 'yes'].filter((value) => has(subject, name, value)));
    expect(answers).toEqual([['true'], ['false']]);
  });

  test.each(['connection', 'subsystem', 'pool', 'filter'] as const)('a %s has them too', (kind) => {
    const visibility: Expression = { op: 'and', operands: [state('name', 'web*'), state('systemType', 'Linux')] };
    const subjects = [node(kind, 'web1'), node(kind, 'db1'), node(kind, 'web1', LOCAL), file('/web1')];
    expect(subjects.map((subject) => fits({ kinds: [kind], visibility }, subject))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });
});

describe('expressions', () => {
  test('hold object by object, not for the selection as a whole', () => {
    const selection = [JAVA, file('/src/')];
    const either: Expression = { op: 'or', operands: [state('isfile', 'true'), state('isdirectory', 'true')] };
    expect(fits({ visibility: either }, ...selection)).toBe(true);
    expect(fits({ visibility: { op: 'not', operand: state('isfile', 'true') } }, ...selection)).toBe(false);
  });

  test.each<[Expression, boolean]>([
    [{ op: 'systemProperty', name: 'os.name', value: 'Linux' }, true],
    [{ op: 'systemProperty', name: 'os.name', value: 'Windows' }, false],
    [{ op: 'pluginState', id: 'running', value: 'installed' }, true],
    [{ op: 'pluginState', id: 'idle', value: 'activated' }, false],
    [{ op: 'pluginState', id: 'absent', value: 'installed' }, false],
  ])('%j is %s, whatever is selected', (visibility, expected) => {
    const { scope } = contribution({ kinds: ['view'], visibility });
    const plugins = { running: 'activated', idle: 'installed' } as const;
    const environment = { toggles: {}, systemProperties: { 'os.name': 'Linux' }, plugins };
    expect([[], [JAVA]].map((selection) => fitsScope(scope, selection, environment))).toEqual([expected, expected]);
  });
});
