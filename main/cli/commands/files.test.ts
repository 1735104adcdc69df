import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Link } from '../../../e2e/hosts/link';
import { writeTree } from '../../../e2e/hosts/scratch';
import { Sshd } from '../../../e2e/hosts/sshd';
import { ROOT, User } from '../../../e2e/support/user';
import { hashOf, snapshot } from '../../transfers/testing/rig';

const LARGE = randomBytes(12_000_000);
const QUIET = { status: 0, stdout: '', stderr: '' };
let server: Sshd;

beforeAll(async () => {
  server = await Sshd.start();
});

afterAll(() => server.stop());

const newUser = (port?: number) => new User().sshConfig(server.hostBlock('box', port));

it('names targets as cp and mv do', async () => {
  const user = newUser().write({ 'a/f': 'f', g: 'g', real: 'old' });
  symlinkSync('real', `${user.home}/link`);
  for (const line of [
    'mkdir -p box:names/x',
    'cp -r a box:names/new',
    'cp -r a/. g box:names/x',
    'mv box:names/new box:names/x/',
    'cp g link',
  ]) {
    expect(await user.run(...line.split(' ')), line).toEqual(QUIET);
  }
  expect(snapshot(`${server.home}/names`)).toEqual({
    x: 'folder',
    'x/f': 'f',
    'x/g': 'g',
    'x/new': 'folder',
    'x/new/f': 'f',
  });
  expect(snapshot(user.home)).toMatchObject({ real: 'g', link: '-> real' });
});

it.each([
  ['cp a b', 1, /it is a folder, and -r is not given/],
  ['cp g none/', 1, /there is no such folder/],
  ['cp -r a a/in', 1, /cannot go into itself/],
  ['mv g ./g', 1, /the same file/],
  ['cp missing b', 1, /missing": there is no such file/],
  ['cp g b --limit fast', 2, /"fast" is no rate/],
  ['rm a', 1, /-r is not given/],
  ['rm -r .', 1, /give the name of the folder/],
  ['sync --delete a/in a', 1, /the target holds the source/],
])('refuses "%s"', async (line, status, sentence) => {
  const user = new User().write({ 'a/in/f': 'f', g: 'g' });
  const before = snapshot(user.home);
  expect(await user.run(...line.split(' '))).toEqual({ status, stdout: '', stderr: expect.stringMatching(sentence) });
  expect(snapshot(user.home)).toEqual(before);
});

it('resumes after a kill, into the folder that the first run made', async () => {
  const link = await Link.open(server.port);
  const user = newUser(link.port).write({ 'tree/large': LARGE });
  const first = user.spawn('cp', '-r', 'tree', 'box:resumed', '--limit', '8M');
  link.after(9_000_000, () => first.kill('SIGKILL'));
  await once(first, 'close');
  expect(existsSync(`${server.home}/resumed/large`)).toBe(false);
  expect(await user.json('cp', '-r', 'tree', 'box:resumed')).toEqual({
    files: 1,
    bytes: LARGE.length,
    skipped: 0,
    problems: [],
  });
  link.close();
  expect(snapshot(`${server.home}/resumed`)).toEqual({ large: hashOf(LARGE) });
  expect(link.carried).toBeLessThan(9_000_000 + LARGE.length);
});

it.each(['', 'box:'])('follows a link before the .. after it, at "%s"', async (at) => {
  const user = newUser();
  const { home } = at ? server : user;
  (at ? server : user).write({ 'proj/cache/x': 'near', 'releases/1/': '', 'releases/cache/x': 'far' });
  symlinkSync('../releases/1', `${home}/proj/current`);
  expect((await user.run('cat', `${at}proj/current/../cache/x`)).stdout).toBe('far');
  expect(await user.run('rm', `${at}nope/../proj/cache/x`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nope/..'),
  });
  expect(await user.run('rm', '-Rf', `${at}nope/../proj`, `${at}proj/current/../cache`)).toEqual(QUIET);
  expect([existsSync(`${home}/proj/cache/x`), existsSync(`${home}/releases/cache`)]).toEqual([true, false]);
});

it('does not resume into a target that was made anew', async () => {
  const user = new User().write({ 'src/a': LARGE });
  const first = user.spawn('cp', '-R', 'src', 'dst', '--limit', '100K');
  await expect.poll(() => readdirSync(`${user.home}/dst`), { timeout: 20_000 }).toHaveLength(1);
  first.kill('SIGINT');
  await once(first, 'close');
  rmSync(`${user.home}/dst`, { recursive: true });
  user.write({ 'dst/a': 'precious' });
  expect(await user.run('cp', '-r', 'src', 'dst')).toEqual(QUIET);
  expect(snapshot(`${user.home}/dst`)).toEqual({ a: 'precious', src: 'folder', 'src/a': hashOf(LARGE) });
});

it("leaves nothing of an interrupted action, and takes none of the window's transfers", async () => {
  const user = new User().write({ 'in/big': LARGE });
  // A host that restores would remove this one, as it has no progress file.
  const saved = '000000001-00000000';
  writeTree(`${user.data}/transfers`, {
    'settings.json': JSON.stringify({ version: 1, bytesPerSecondLimit: 100_000 }),
    [`${saved}/`]: '',
  });
  const action = user.spawn('run', 'yonder.duplicate', 'in/big');
  await expect.poll(() => readdirSync(`${user.home}/in`), { timeout: 20_000 }).toHaveLength(2);
  action.kill('SIGINT');
  await once(action, 'close');
  expect(readdirSync(`${user.home}/in`)).toEqual(['big']);
  expect(readdirSync(`${user.data}/transfers`).sort()).toEqual([saved, 'settings.json']);
});

it('replaces in place only when told to', async () => {
  const user = newUser().write({ file: 'new' });
  server.write({ 'shut/file': 'old' });
  chmodSync(`${server.home}/shut`, 0o555);
  expect(await user.run('cp', 'file', 'box:shut')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--in-place'),
  });
  expect(await user.run('cp', '--in-place', 'file', 'box:shut')).toEqual(QUIET);
  expect(snapshot(`${server.home}/shut`)).toEqual({ file: 'new' });
});

it('synchronizes, prints and deletes', async () => {
  const user = newUser().write({ 'site/index': 'i', 'site/large': LARGE });
  server.write({ 'site/stale': 's' });
  expect((await user.run('sync', 'site', 'box:site', '--delete', '--dry-run')).stdout).toBe(
    'add     index\nadd     large\ndelete  stale\n',
  );
  expect(await user.run('sync', 'site', 'box:site', '--delete')).toEqual(QUIET);
  expect(await user.json('sync', 'site', 'box:site', '--delete')).toMatchObject({ steps: [], files: 0 });
  const cat = spawnSync(
    process.execPath,
    [`${ROOT}/dist/cli/yonder.js`, 'cat', 'box:site/large', 'box:none', 'box:site/index'],
    { env: user.env, maxBuffer: 2e7 },
  );
  expect([cat.status, hashOf(cat.stdout)]).toEqual([
    1,
    hashOf(Buffer.concat([LARGE, readFileSync(`${user.home}/site/index`)])),
  ]);
  expect(await user.run('rm', '-rf', 'box:site', 'box:none')).toEqual(QUIET);
  expect(existsSync(`${server.home}/site`)).toBe(false);
});
