import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, renameSync, symlinkSync, truncateSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeTree } from '../../e2e/hosts/scratch';
import { User } from '../../e2e/support/user';
import { writeTar } from '../archives/testing/archives';
import type { Index, Release } from './index-file';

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

async function refused(user: User, line: string, message: RegExp, status = 1): Promise<void> {
  expect(await user.run('plugin', ...line.split(' '))).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
}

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
  await Promise.all([
    expect(ok(user, 'publish one --to repo')).resolves.toMatchObject({ plugins: [{ added: false }] }),
    refused(user, 'publish new changed --to repo', /already published with other content/),
    refused(user, 'publish new broken --to repo', /broken" has an error at index\.js:1/),
    refused(user, 'publish linked --to repo', /"env" in .* is a link/),
    refused(user, 'publish one changed --to fresh/repo', /other content/),
  ]);
  expect([indexOf(user), readdirSync(join(user.home, 'repo'))]).toEqual(before);
  expect(existsSync(join(user.home, 'fresh'))).toBe(false);
});

it('takes its archives back when a later one cannot be written', async () => {
  const user = new User().write({ ...plugin('one', '1.0.0'), ...plugin('two', '2.0.0') });
  const [{ file }] = (await ok(user, 'publish two --to trial')).plugins;
  user.write({ [`repo/${file}/in-the-way`]: '' });
  await refused(user, 'publish one two --to repo', /folder/);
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
  await ok(user, 'publish one two throws future --to repo');
  await refused(user, 'install hi@1.0.0 --from repo', /your rights.*Actions: Greet.*--yes/);
  expect(shelf(user)).toEqual([]);
  await ok(user, 'install hi@1.0.0 --from repo --yes');
  const two = indexOf(user).plugins[1] as Release;
  const forged = [
    { ...two, version: '2.0.1', sha256: '0'.repeat(64) },
    { ...two, version: '2.0.2', file: `../repo/${two.file}` },
    { ...two, version: '2.0.3' },
  ];
  user.write({ [INDEX]: JSON.stringify({ version: 1, plugins: [...indexOf(user).plugins, ...forged] }) });
  await Promise.all([
    refused(user, 'install hi@2.0.1 -y', /SHA-256/),
    refused(user, 'install hi@2.0.2 -y', /outside its folder/),
    refused(user, 'install hi@2.0.3 -y', /holds "hi" 2\.0\.0/),
    refused(user, 'update -y', /stays at 1\.0\.0, as 3\.0\.0 can't be loaded: Boom/),
    refused(user, 'install hi@4.0.0 -y', /needs the plug-in API >=2/),
    refused(user, 'install future -y', /needs the plug-in API >=2/),
    refused(user, 'install exits -y', /stays at 1\.0\.0.*exit status 3/),
    refused(user, 'install empty -y', /stays at 1\.0\.0.*no "index\.js"/),
  ]);
  renameSync(join(user.data, 'plugins/hi'), join(user.data, 'plugins/.old-hi'));
  expect([await greeting(user), shelf(user)]).toEqual(['1.0.0', ['hi']]);
  expect(await ok(user, 'install hi@2.0.0 -y')).toMatchObject({ version: '2.0.0', previous: '1.0.0' });
  expect(await greeting(user)).toBe('2.0.0');
  await ok(user, 'remove hi');
  expect(shelf(user)).toEqual([]);
}, 60_000);

it('installs a single archive, unless an entry could leave its folder or the id is taken', async () => {
  const user = new User().write({
    'bundled/plugin.json': readFileSync('plugins/java/plugin.json'),
    'mine/plugin.json': '{}',
    'huge.zip': '',
    'text.zip': 'text',
  });
  truncateSync(join(user.home, 'huge.zip'), 65 * 1024 * 1024);
  writeTree(user.data, { 'plugins/mine/plugin.json': '{}' });
  const members = Object.entries(plugin('.', '1.0.0')).map(([name, text]) => ({ name, text }));
  const tar = (name: string, ...more: Parameters<typeof writeTar>[1]) =>
    writeTar(join(user.home, name), [...members, ...more]);
  await tar('good.tar');
  await tar('up.tar', { name: '../../escaped' });
  await tar('absolute.tar', { name: join(user.home, 'escaped') });
  await tar('link.tar', { name: 'out', type: 'symlink', linkname: user.home }, { name: 'out/escaped' });
  await Promise.all([
    refused(user, 'install up.tar -y', /outside its folder/),
    refused(user, 'install absolute.tar -y', /outside its folder/),
    refused(user, 'install link.tar -y', /is a link/),
    refused(user, 'install huge.zip -y', /limit of 67,108,864 bytes/),
    refused(user, 'install text.zip -y', /no zip archive/),
    refused(user, 'install bundled -y', /taken by a part of Yonder/),
    refused(user, 'install mine -y', /not installed by Yonder/),
    refused(user, 'remove mine', /not installed by Yonder/),
  ]);
  expect([shelf(user), existsSync(join(user.home, 'escaped'))]).toEqual([['mine'], false]);
  await ok(user, 'install good.tar -y');
  expect(await greeting(user)).toBe('1.0.0');
}, 60_000);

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
    else if (existsSync(join(user.home, url))) response.end(read(url));
    else response.writeHead(404).end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await Promise.all([once(server, 'listening'), ok(user, 'publish one --to repo')]);
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  await refused(user, `repository add https://${address}/repo`, /certificate/);
  user.env.NODE_EXTRA_CA_CERTS = join(user.home, 'cert');
  await Promise.all([
    refused(user, `repository add https://${address}/plain`, /not https/),
    refused(user, `repository add https://${address}/none`, /is no plug-in repository/),
    refused(user, `repository add http://${address}/repo`, /no other address/, 2),
    refused(user, `repository add https://me:word@${address}/repo`, /can't hold a user/, 2),
    ok(user, `repository add https://${address}/moved/`),
  ]);
  expect(await ok(user, 'available --category tools')).toMatchObject([{ id: 'hi', state: 'available' }]);
  await ok(user, 'repository add repo');
  await refused(user, 'install hi -y', /choose one with --from/);
  expect(await ok(user, 'repository rm repo')).toEqual([{ location: `https://${address}/moved` }]);
  await ok(user, 'install hi -y');
  expect(await greeting(user)).toBe('1.0.0');
}, 60_000);
