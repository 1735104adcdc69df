import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Editor } from '../../../app/profiles/editor';
import type { ImportReport } from '../../../app/profiles/import-report';
import { editorOf } from '../../../app/profiles/testing/workspaces';
import { importRse, type RseSource, readRse } from '.';
import type { RseFilter } from './source';
import { filesOf, filter, folderWith, host, type Node, node, pool, profile, service, zipOf } from './testing/trees';

const CORPUS = resolve('../shared/corpus/rse');
const STOCK = [filter('My Home', ['./*']), filter('Root', ['/*'])];

async function imported(profiles: Node[], editor = editorOf(), preferences = '') {
  const files = Object.assign({}, ...profiles.map((one, n) => filesOf(one, `profiles/PRF.${n}`)));
  const source = await readRse(folderWith({ ...files, 'org.eclipse.rse.core.prefs': preferences }));
  return { editor, report: importTwice(editor, source) };
}

/** Answers the first report, having checked that a second import adds nothing. */
function importTwice(editor: Editor, source: RseSource) {
  const [sourceBefore, report] = [JSON.stringify(source), importRse(editor, source)];
  const stored = JSON.stringify(editor.inventory.workspace);
  const again = importRse(editor, source);
  expect(again).toMatchObject({ connections: 0, pools: 0, filters: 0, added: [] });
  expect(totals(again)).toEqual(totals(report));
  expect([JSON.stringify(editor.inventory.workspace), JSON.stringify(source)]).toEqual([stored, sourceBefore]);
  expect(editor.inventory.problems).toEqual([]);
  return report;
}

function totals({ connections, pools, filters, skipped }: ImportReport) {
  const of = (kind: string) => skipped.filter((entry) => entry.kind === kind).length;
  return [connections + of('connection'), pools + of('pool'), filters + of('filter')];
}

function filtersUnder({ inventory }: Editor, connection: string, family = 'files') {
  const below = (id: string): string[] =>
    inventory.filtersIn(id).flatMap((one) => [one.name, ...below(one.id).map((name) => `${one.name}/${name}`)]);
  return inventory.poolsOf(inventory.connectionNamed(connection)?.id ?? '', family).flatMap(({ id }) => below(id));
}

const reasons = ({ skipped }: ImportReport, kind: string) =>
  skipped.filter((entry) => entry.kind === kind).map(({ name, reason }) => `${name}: ${reason}`);

test('process filters and pools come to Processes, without the stock ones', async () => {
  const stock = [filter('All Processes', ['*|*|*| |*|*|0|-1']), filter('My Processes', ['*|${user.id}|*| |*|*|0|-1'])];
  const java = filter('Java', ['java*|*|*| |*|*|0|-1']);
  const { editor, report } = await imported([
    profile(
      'pc',
      host('a', 'linux', service('processes.shell.linux', 22, 'pc___pc:processes.shell.linux')),
      host('b', 'linux', service('dstore.processes', 0, 'pc___Ops')),
      pool('pc:processes.shell.linux', 'processes.shell.linux', ...stock, java),
      pool('Ops', 'dstore.processes', filter('Zombies', ['*|*|*|ZSTATE_ZOMBIE|*|*|0|-1'])),
    ),
  ]);
  expect([filtersUnder(editor, 'a', 'processes'), filtersUnder(editor, 'b', 'processes')]).toEqual([
    ['Java'],
    ['Zombies'],
  ]);
  expect(reasons(report, 'filter')).toEqual(
    stock.map(({ name }) => `pc:processes.shell.linux/${name}: Yonder has its own All Processes and My Processes.`),
  );
});

describe('connections', () => {
  test('keep what RSE knew of them', async () => {
    const encoding = node(
      'PropertySet',
      'EncodingPropertySet',
      {},
      node('Property', 'EncodingRemotePropertyKey', { value: 'GBK' }),
    );
    const attributes = { hostname: 'BOX.EXAMPLE', type: 'SSH Only', description: 'Café', offline: true };
    const box = node('Host', 'box', attributes, service('ssh.files', 2222), encoding);
    const { editor, report } = await imported([profile('pc', box)], editorOf(), 'useridperkey=pc.box\\=bob;');
    expect(editor.inventory.connectionNamed('box')).toMatchObject({
      ...{ host: 'box.example', port: 2222, user: 'bob', systemType: 'ssh', charset: 'gbk' },
      ...{ description: 'Café', offline: true, profile: 'own' },
    });
    expect(report.added).toEqual(['Connection "box" to bob@box.example:2222']);
  });

  test.each<[string, [string, number][], string, number | undefined, number]>([
    ['ftp', [['ftp.files', 2121]], 'ftp', 2121, 0],
    ['linux', [['ftp.files', 21]], 'ftp', 21, 0],
    [
      'linux',
      [
        ['ftp.files', 21],
        ['ssh.shells', 2222],
      ],
      'linux',
      2222,
      1,
    ],
    ['windows', [['dstore.windows.files', 4075]], 'windows', undefined, 1],
    ['aix', [['scp.files', 22]], 'unix', 22, 0],
    ['zseries', [['ssh.files', 22]], 'ssh', 22, 0],
    ['telnet', [['telnet.shells', 23]], 'telnet', 23, 0],
  ])('%s with %j becomes %s, port %s', async (type, services, systemType, port, notes) => {
    const { editor, report } = await imported([
      profile('pc', host('box', type, ...services.map((given) => service(...given)))),
    ]);
    expect(editor.inventory.connectionNamed('box')).toMatchObject({ systemType, port });
    expect(report.skipped).toHaveLength(notes);
  });

  test('one that is skipped says why, and its private filters are kept', async () => {
    const hosts = [
      host('Local', 'local'),
      node('Host', 'board'),
      node('Host', 'odd', { hostname: '-oProxyCommand=x' }),
    ];
    const { editor, report } = await imported([
      profile('pc', ...hosts, pool('CN-board-x', 'ssh.files', filter('A', ['/a/*']))),
    ]);
    expect(reasons(report, 'connection')).toEqual(
      ['own Local', 'no host name', 'must be a host name'].map((words) => expect.stringContaining(words)),
    );
    expect(report).toMatchObject({ connections: 0, filters: 1 });
    expect(editor.inventory.pools).toContainEqual(expect.objectContaining({ name: 'CN-board-x', role: 'named' }));
  });

  test('a name that another host has gets a suffix', async () => {
    const editor = editorOf();
    editor.addConnection({ name: 'box', host: 'elsewhere.example' });
    const hosts = [
      host('BOX', 'linux'),
      host('box', 'linux', service('ssh.files', 23)),
      host('Local', 'linux'),
      host('web10', 'linux'),
    ];
    await imported([profile('pc', ...hosts)], editor);
    expect(editor.inventory.connections.map(({ name }) => name).sort()).toEqual([
      'BOX (RSE)',
      'Local',
      'Local (RSE)',
      'box',
      'box (RSE 2)',
      'web10',
      'web10 (RSE)',
      'web2',
    ]);
  });

  test('the same host of the ssh config takes the filters', async () => {
    const web = node('Host', 'web2', { hostname: '127.0.0.2' }, service('ssh.files', 2222));
    const { editor, report } = await imported([
      profile('pc', web, pool('CN-web2-x', 'ssh.files', filter('A', ['/a/*']))),
    ]);
    expect(report.connections).toBe(0);
    expect(filtersUnder(editor, 'web2')).toEqual(['My Home', 'Root', 'A']);
  });
});

describe('filters', () => {
  const WORKSPACE = profile(
    'pc',
    pool(
      'pc:local.files',
      'local.files',
      filter('My Home', ['C:\\Users\\a\\*']),
      filter('Drives', ['*']),
      filter('Work', ['D:\\w\\*']),
    ),
    pool('pc:ssh.files', 'ssh.files', ...STOCK, filter('Etc', ['/etc/*'])),
    pool('pc:ftp.files', 'ftp.files', ...STOCK),
    pool('Logs', 'ssh.files', filter('Var', ['/var/log/*.log', '/tmp/*.log /ns'], filter('Old', ['/old/*']))),
    pool('Logs', 'local.files', filter('Mine', ['C:\\logs\\*'])),
    pool('CN-a-ssh.files', 'ssh.files', node('Filter', 'Ask...', { promptable: true }, node('FilterString', '/srv/*'))),
    pool('pc:acme.jobs', 'acme.jobs', node('Filter', 'Active', { filterType: 'Job' }, node('FilterString', '*ACTIVE'))),
    host('Local', 'local', service('local.files', 0, 'pc___pc:local.files', 'pc___Logs')),
    host(
      'a',
      'linux',
      service('ssh.files', 22, 'pc___pc:ssh.files', 'pc___Logs', 'pc___CN-a-ssh.files'),
      service('acme.jobs', 0, 'pc___pc:acme.jobs'),
    ),
    host('b', 'ssh', service('ssh.files', 22, 'pc___pc:ssh.files', 'gone___Lost')),
  );

  test('show where they did in RSE and nowhere else, with My Home and Root once', async () => {
    const { editor, report } = await imported([WORKSPACE]);
    expect(['Local', 'a', 'b', 'web2'].map((name) => filtersUnder(editor, name).join())).toEqual([
      'My Home,Root,Work,Mine',
      'My Home,Root,Etc,Var,Var/Old,Ask...',
      'My Home,Root,Etc',
      'My Home,Root',
    ]);
    expect(totals(report)).toEqual([3, 7, 13]);
    expect(reasons(report, 'reference')).toEqual(['b/gone___Lost: Its pool is not among what was read.']);
  });

  test('keep their strings, type and prompting, also for a subsystem that Yonder lacks', async () => {
    const { inventory } = (await imported([WORKSPACE])).editor;
    const inPools = (family: string) =>
      inventory.poolsOf(inventory.connectionNamed('a')?.id ?? '', family).flatMap(({ id }) => inventory.filtersIn(id));
    expect(inPools('files').slice(-2)).toMatchObject([
      { strings: ['/var/log/*.log', '/tmp/*.log /ns'], type: undefined, prompting: undefined },
      { strings: ['/srv/*'], prompting: true, pool: expect.stringMatching(/^private:/) },
    ]);
    expect(inPools('acme.jobs')).toMatchObject([{ name: 'Active', type: 'Job', strings: ['*ACTIVE'] }]);
  });

  test('a changed stock filter, and one whose name is taken, get a suffix', async () => {
    const editor = editorOf();
    editor.addFilter(editor.addPool({ name: 'Logs', family: 'files' }), { name: 'var', strings: ['/mine/*'] });
    const pools = [
      pool('pc:local.files', 'local.files', filter('My Home', ['D:\\Data\\*'])),
      pool('Logs', 'local.files', filter('Var', ['/var/*'])),
    ];
    await imported(
      [profile('pc', ...pools, host('Local', 'local', service('local.files', 0, 'pc___pc:local.files', 'pc___Logs')))],
      editor,
    );
    expect(filtersUnder(editor, 'Local')).toEqual(['My Home', 'Root', 'My Home (RSE)', 'var', 'Var (RSE)']);
  });

  test('those nested too deep are each listed', async () => {
    const chain = Array.from({ length: 40 }).reduce<Node[]>((inner) => [filter('F', ['/f/*'], ...inner)], []);
    const { report } = await imported([profile('pc', pool('P', 'ssh.files', ...chain))]);
    expect([report.filters, reasons(report, 'filter').length]).toEqual([32, 8]);
  });
});

test('other profiles keep their names and state, an empty one is not made, and a shared one is left alone', async () => {
  const editor = editorOf();
  editor.addProfile('Team', { connection: 'local', folder: '/shared' });
  const logs = pool('Logs', 'ssh.files', filter('Var', ['/var/*']));
  const box = host('box', 'linux', service('ssh.files', 22, 'Team___Logs'));
  await imported(
    [profile('pc', box), profile('Team', logs), profile('Old', host('old', 'linux'), logs), profile('Empty')],
    editor,
  );
  const { profiles } = editor.inventory.workspace;
  expect(profiles.map(({ name, active, objects }) => [name, active, Object.keys(objects).length]).sort()).toEqual([
    ['Old', false, 3],
    ['Personal', true, 2],
    ['Team (RSE)', true, 2],
    ['Team', true, 0],
  ]);
  expect(filtersUnder(editor, 'box')).toContain('Var');
});

test('an exported connection brings its private pool', async () => {
  const box = host('box', 'linux', service('ssh.files', 22, 'pc___pc:ssh.files', 'pc___CN-box-ssh.files'));
  const zip = zipOf(filesOf(profile('dom', pool('CN-box-ssh.files', 'ssh.files', filter('A', ['/a/*'])), box), '/DOM'));
  const editor = editorOf();
  const report = importTwice(editor, await readRse(join(folderWith({ 'box.zip': zip }), 'box.zip')));
  expect(report).toMatchObject({ connections: 1, filters: 1, skipped: [{ name: 'box/pc___pc:ssh.files' }] });
  expect(editor.inventory.connectionNamed('box')?.profile).toBe('own');
  expect(filtersUnder(editor, 'box')).toEqual(['My Home', 'Root', 'A']);
});

test('whatever the names, each object is added or listed, and no filter string is lost', () => {
  const pick = fc.constantFrom;
  const some = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
  const name = pick('a', 'A', 'a (RSE)', 'Root', 'Local', 'web2', 'Personal', '', 'x\n', 'y'.repeat(300), '__proto__');
  const configuration = pick('ssh.files', 'local.files', 'acme');
  const filterWith = (filters: fc.Arbitrary<RseFilter[]>) =>
    fc.record({ name, strings: some(pick('/a/*', '/b/*', '/c/*', '/d/*')), prompting: fc.boolean(), filters });
  const pools = some(
    fc.record({
      ...{ name, configuration, isDefault: fc.boolean(), owner: fc.option(name, { nil: undefined }) },
      filters: some(filterWith(some(filterWith(fc.constant([]))))),
    }),
  );
  const references = some(fc.tuple(name, name).map((parts) => parts.join('___')));
  const connections = some(
    fc.record({
      ...{ name, host: pick('h', 'H2', 'web2', 'a b', undefined), user: pick('bob', undefined), offline: pick(false) },
      systemType: pick('linux', 'ftp', 'local'),
      subsystems: some(fc.record({ configuration, port: pick(22, 23, undefined), references })),
    }),
  );
  const everyFilter = (filters: RseFilter[]): RseFilter[] =>
    filters.flatMap((one) => [one, ...everyFilter(one.filters)]);
  fc.assert(
    fc.property(
      some(fc.record({ name, isDefault: fc.boolean(), active: fc.boolean(), connections, pools })),
      (profiles) => {
        const editor = editorOf();
        const report = importTwice(editor, { profiles, omissions: [] });
        const given = profiles.flatMap((one) => one.pools);
        const filters = everyFilter(given.flatMap((one) => one.filters));
        expect(totals(report)).toEqual([
          profiles.flatMap((one) => one.connections).length,
          given.length,
          filters.length,
        ]);
        const stored = JSON.stringify(editor.inventory.workspace);
        for (const { strings } of filters) expect(stored).toContain(JSON.stringify(strings));
      },
    ),
    { numRuns: 300 },
  );
});

test.runIf(existsSync(CORPUS))('of real workspaces, imported plus skipped is all that they hold', async () => {
  const table = readFileSync(join(CORPUS, 'SOURCES.md'), 'utf8');
  const rows = [...table.matchAll(/^\| (\S+) \|[^|]+\| \d+ \| (\d+) \| (\d+) \| (\d+) \|/gm)];
  expect(rows).toHaveLength(readdirSync(join(CORPUS, 'workspaces')).length);
  const together = editorOf();
  for (const [, name = '', ...counts] of rows) {
    const source = await readRse(join(CORPUS, 'workspaces', name));
    for (const editor of [editorOf(), together])
      expect(totals(importTwice(editor, source)), name).toEqual(counts.map(Number));
  }
  expect(filtersUnder(together, 'SmallBoard')).toEqual(['My Home', 'Root']);
  expect(together.inventory.connectionNamed('DEV')).toMatchObject({ user: 'bob', port: 22, charset: 'cp1254' });
});
