import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { createServer, globalAgent } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { writeTree } from '../../e2e/hosts/scratch';
import { User } from '../../e2e/support/user';
import { writeTar } from '../archives/testing/archives';
import * as run from '../cli/commands/plugin-repositories-run';
import type { CliRequest } from '../cli/context';
import { Terminal } from '../cli/terminal';
import { fillFolder } from '../connectors/testing/folders';
import { Host } from '../host/host';
import { type Index, LARGEST_INDEX, type Release } from './index-file';

const MIB = 1024 * 1024;
const INDEX = 'repo/yonder-plugins.json';

function plugin(folder: string, version: string, more: object = {}, code?: string): Record<string, string> {
  const popupMenus = [{ id: 'greet', actions: [{ id: 'greet', label: 'Greet', class: 'greet' }] }];
  return {
    [`${folder}/plugin.json`]: JSON.stringify({ id: 'hi', version, popupMenus, ...more }),
    [`${folder}/index.js`]: code ?? `exports.greet = ({ ui }) => ui.message('${version}');`,
  };
}

const indexOf = ({ home }: User): Index => JSON.parse(readFileSync(join(home, INDEX), 'utf8'));
const shelf = ({ data }: User): string[] => readdirSync(join(data, 'plugins'));
const greeting = async (user: User): Promise<string> => (await user.run('run', 'greet', '.')).stdout.trim();
const ok = (user: User, line: string) => user.json('plugin', ...line.split(' '));

/** Through the built command, for what needs a plug-in's thread or the bundled plug-ins. */
async function refused(user: User, line: string, message: RegExp): Promise<void> {
  expect(await user.run('plugin', ...line.split(' '))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
}

/** The same commands in this process, which spares a start for each. They give what `--json` would print. */
async function commandsOf(user: User) {
  const host = await Host.start({ dataFolder: user.data, builtins: [] });
  const folder = process.cwd();
  process.chdir(user.home);
  const quiet = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => {
    quiet.mockRestore();
    process.chdir(folder);
    return host.close();
  });
  async function printed(work: (request: CliRequest) => Promise<void>) {
    const { signal } = new AbortController();
    const client = new Terminal(true, signal);
    const print = vi.spyOn(client, 'print').mockReturnValue();
    await work({ host, client, signal });
    return print.mock.lastCall?.[0];
  }
  return {
    publish: (folders: string, to = 'repo') => printed((it) => run.publishFolders(it, folders.split(' '), { to })),
    install: (typed: string, from?: string) => printed((it) => run.install(it, typed, { from, yes: true })),
    remove: (id: string) => printed((it) => run.remove(it, id)),
    repository: (change: 'add' | 'rm', place: string) => printed((it) => run.changeRepositories(it, change, place)),
  };
}

const fails = (work: Promise<unknown>, message: RegExp, code: unknown = expect.not.stringMatching('usage')) =>
  expect(work).rejects.toMatchObject({ name: 'YonderError', code, message: expect.stringMatching(message) });

it('appends all or nothing, also beside another publisher', async () => {
  const user = new User().write({
    ...plugin('one', '1.0.0', { category: 'Tools' }),
    'one/.env': 'secret',
    'one/node_modules/tool/index.js': '',
    ...plugin('two', '1.1.0'),
    ...plugin('changed', '1.0.0', { name: 'Other' }),
    ...plugin('new', '2.0.0'),
    ...plugin('broken', '3.0.0', {}, '('),
    ...plugin('linked', '4.0.0'),
  });
  symlinkSync('../one/.env', join(user.home, 'linked/env'));
  await Promise.all([ok(user, 'publish one --to repo'), ok(user, 'publish two --to repo --category A --category B')]);
  const before = [indexOf(user), readdirSync(join(user.home, 'repo'))];
  const { plugins } = indexOf(user);
  expect(plugins).toMatchObject([
    { id: 'hi', version: '1.0.0', categories: ['Tools'], apiVersion: '^1.0.0' },
    { id: 'hi', version: '1.1.0', categories: ['A', 'B'] },
  ]);
  expect(await user.labels('ls', `repo/${plugins[0]?.file}/hi`)).toEqual(['index.js', 'plugin.json']);
  const { publish } = await commandsOf(user);
  expect(await publish('one')).toMatchObject({ plugins: [{ added: false }] });
  await fails(publish('new changed'), /already published with other content/);
  await fails(publish('new broken'), /broken" has an error at index\.js:1/);
  await fails(publish('linked'), /"env" in .* is a link/);
  await fails(publish('one changed', 'fresh/repo'), /other content/);
  expect([indexOf(user), readdirSync(join(user.home, 'repo'))]).toEqual(before);
  expect(existsSync(join(user.home, 'fresh'))).toBe(false);
});

it('takes its archives back when a later one cannot be written', async () => {
  const user = new User().write({ ...plugin('one', '1.0.0'), ...plugin('two', '2.0.0') });
  const { publish } = await commandsOf(user);
  const [{ file }] = (await publish('two', 'trial')).plugins;
  user.write({ [`repo/${file}/in-the-way`]: '' });
  await fails(publish('one two'), /folder/);
  expect(readdirSync(join(user.home, 'repo'))).toEqual([file]);
});

it('keeps the old version working through each bad update, and through a killed one', async () => {
  const user = new User().write({
    ...plugin('one', '1.0.0'),
    ...plugin('two', '2.0.0'),
    ...plugin('throws', '3.0.0', {}, "throw new Error('Boom');"),
    ...plugin('future', '4.0.0', { apiVersion: '>=2' }),
    ...plugin('exits', '5.0.0', {}, 'process.exit(3);'),
    'empty/plugin.json': plugin('empty', '6.0.0')['empty/plugin.json'] ?? '',
  });
  const { publish, install } = await commandsOf(user);
  await publish('one two throws future');
  await refused(user, 'install hi@1.0.0 --from repo', /your rights.*Actions: Greet.*--yes/);
  expect(shelf(user)).toEqual([]);
  await install('hi@1.0.0', 'repo');
  const two = indexOf(user).plugins[1] as Release;
  const forged = [
    { ...two, version: '2.0.1', sha256: '0'.repeat(64) },
    { ...two, version: '2.0.2', file: `../repo/${two.file}` },
    { ...two, version: '2.0.3' },
  ];
  user.write({ [INDEX]: JSON.stringify({ version: 1, plugins: [...indexOf(user).plugins, ...forged] }) });
  await Promise.all([
    fails(install('hi@2.0.1'), /SHA-256/),
    fails(install('hi@2.0.2'), /outside its folder/),
    fails(install('hi@2.0.3'), /holds "hi" 2\.0\.0/),
    refused(user, 'update -y', /stays at 1\.0\.0, as 3\.0\.0 can't be loaded: Boom/),
    fails(install('hi@4.0.0'), /needs the plug-in API >=2/),
    fails(install('future'), /needs the plug-in API >=2/),
    refused(user, 'install exits -y', /stays at 1\.0\.0.*exit status 3/),
    fails(install('empty'), /stays at 1\.0\.0.*no "index\.js"/),
  ]);
  renameSync(join(user.data, 'plugins/hi'), join(user.data, 'plugins/.old-hi'));
  expect([await greeting(user), shelf(user)]).toEqual(['1.0.0', ['hi']]);
  expect(await ok(user, 'install hi@2.0.0 -y')).toMatchObject({ version: '2.0.0', previous: '1.0.0' });
  expect(await greeting(user)).toBe('2.0.0');
  await ok(user, 'remove hi');
  expect(shelf(user)).toEqual([]);
});

it('installs a single archive, unless an entry could leave its folder or the id is taken', async () => {
  const user = new User().write({
    'bundled/plugin.json': readFileSync('plugins/java/plugin.json'),
    'mine/plugin.json': '{}',
    'huge.zip': '',
    'text.zip': 'text',
  });
  truncateSync(join(user.home, 'huge.zip'), 65 * MIB);
  writeTree(user.data, { 'plugins/mine/plugin.json': '{}' });
  const members = Object.entries(plugin('.', '1.0.0')).map(([name, text]) => ({ name, text }));
  const tar = (name: string, ...more: Parameters<typeof writeTar>[1]) =>
    writeTar(join(user.home, name), [...members, ...more]);
  const { install, remove } = await commandsOf(user);
  await tar('good.tar');
  await tar('up.tar', { name: '../../escaped' });
  await tar('absolute.tar', { name: join(user.home, 'escaped') });
  await tar('link.tar', { name: 'out', type: 'symlink', linkname: user.home }, { name: 'out/escaped' });
  await Promise.all([
    fails(install('up.tar'), /outside its folder/),
    fails(install('absolute.tar'), /outside its folder/),
    fails(install('link.tar'), /is a link/),
    fails(install('huge.zip'), /limit of 67,108,864 bytes/),
    fails(install('text.zip'), /no zip archive/),
    refused(user, 'install bundled -y', /taken by a part of Yonder/),
    fails(install('mine'), /not installed by Yonder/),
    fails(remove('mine'), /not installed by Yonder/),
  ]);
  expect([shelf(user), existsSync(join(user.home, 'escaped'))]).toEqual([['mine'], false]);
  await install('good.tar');
  expect(await greeting(user)).toBe('1.0.0');
});

it('reads a repository over https, from a server whose certificate it trusts', async () => {
  const user = new User().write(plugin('one', '1.0.0', { category: 'Tools' }));
  const make = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test';
  execFileSync('openssl', [...make.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
    cwd: user.home,
    stdio: 'pipe',
  });
  const read = (name: string): Buffer => readFileSync(join(user.home, name));
  const server = createServer({ key: read('key'), cert: read('cert') }, ({ url = '', headers }, response) => {
    if (url.startsWith('/moved')) response.writeHead(302, { location: url.replace('moved', 'repo') }).end();
    else if (url.startsWith('/plain')) response.writeHead(302, { location: `http://${headers.host}/` }).end();
    else if (url.startsWith('/stated')) response.writeHead(200, { 'content-length': LARGEST_INDEX + 1 }).write('{');
    else if (url.startsWith('/endless')) response.write(Buffer.alloc(LARGEST_INDEX + 1));
    else if (url.startsWith('/round')) response.writeHead(302, { location: url }).end();
    else if (existsSync(join(user.home, url))) response.end(read(url));
    else response.writeHead(404).end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { publish, install, repository } = await commandsOf(user);
  await publish('one');
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  await fails(repository('add', `https://${address}/repo`), /certificate/);
  user.env.NODE_EXTRA_CA_CERTS = join(user.home, 'cert');
  globalAgent.options.ca = read('cert');
  await fails(repository('add', `https://${address}/plain`), /not https/);
  await fails(repository('add', `https://${address}/round`), /redirects too often/);
  await fails(repository('add', `https://${address}/none`), /is no plug-in repository/);
  for (const path of ['stated', 'endless'])
    await fails(repository('add', `https://${address}/${path}`), /larger than 8/, 'too-large');
  await fails(repository('add', `http://${address}/repo`), /no other address/, 'usage');
  await fails(repository('add', `https://me:word@${address}/repo`), /can't hold a user/, 'usage');
  await ok(user, `repository add https://${address}/moved/`);
  expect(await ok(user, 'available --category tools')).toMatchObject([{ id: 'hi', state: 'available' }]);
  await repository('add', 'repo');
  await fails(install('hi'), /choose one with --from/);
  expect(await repository('rm', 'repo')).toEqual([{ location: `https://${address}/moved` }]);
  await install('hi');
  expect(await greeting(user)).toBe('1.0.0');
});

it('refuses what is past a limit, and leaves nothing behind', async () => {
  const user = new User().write({ ...plugin('one', '1.0.0'), ...plugin('heavy', '2.0.0'), 'heavy/blob': '' });
  const { publish, install } = await commandsOf(user);
  const at = (name: string): string => join(user.home, name);
  const [{ file }] = (await publish('one')).plugins;
  const index = indexOf(user);

  truncateSync(at('heavy/blob'), 256 * MIB);
  await fails(publish('heavy'), /more than the 256 MiB/, 'too-large');
  fillFolder(at('one/many'), 20_000);
  await fails(install('one'), /more than the 20,000 entries/, 'too-large');
  rmSync(at('one/many'), { recursive: true });

  // A zip's directory states the unpacked size, at byte 24 of an entry.
  const zip = readFileSync(at(`repo/${file}`));
  const stating = (size: number): Promise<unknown> => {
    zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
    user.write({ 'stated.zip': zip });
    return install('stated.zip');
  };
  await fails(stating(256 * MIB + 1), /more than the 256 MiB/, 'too-large');
  await fails(stating(1), /damaged/);

  truncateSync(at(`repo/${file}`), 64 * MIB + 1);
  await fails(install('hi', 'repo'), /limit of 67,108,864 bytes/, 'too-large');
  const full = JSON.stringify({ ...index, note: 'x'.repeat(LARGEST_INDEX - 500) });
  user.write({ [INDEX]: full, 'heavy/blob': '' });
  await fails(publish('heavy'), /would be larger than 8 MiB/, 'too-large');
  expect(readFileSync(at(INDEX), 'utf8') === full).toBe(true);
  truncateSync(at(INDEX), LARGEST_INDEX + 1);
  await fails(install('hi', 'repo'), /limit of 8,388,608 bytes/, 'too-large');
  expect([readdirSync(at('repo')), existsSync(join(user.data, 'plugins'))]).toEqual([
    [file, 'yonder-plugins.json'],
    false,
  ]);
});
