import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  appendFileSync,
  chmodSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { Dropbear } from '../../e2e/hosts/dropbear';
import { Proftpd } from '../../e2e/hosts/proftpd';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { Sshd } from '../../e2e/hosts/sshd';
import { LocalProvider } from '../connectors/local/local-provider';
import { logIn } from '../connectors/testing/ssh-link';
import { createRemote } from '../host/remote';
import { probe } from '../plugins/runtime/testing/registry';

const START = 'ab\n\ncd';
const IO_ERROR = Symbol('IOError');
const local = new LocalProvider();
const basic = Object.fromEntries(
  ['home', 'stat', 'readFile', 'writeFile'].map((name) => [name, local[name].bind(local)]),
);
const ranged = {
  ...basic,
  readRange: async (path, start, length) => readFileSync(path).subarray(start, start + length),
  appendFile: async (path, bytes) => appendFileSync(path, bytes),
};
const filesOn = (provider, publish = () => {}) =>
  createRemote({ name: 'box' }, async () => ({ provider, publish })).files;

// Calls as [method, arguments, result], and what the file holds in the end.
// biome-ignore format: a table
const ROWS = [
  [[['read', [], START], ['read', [], '']]],
  [[['read', [-1], START], ['read', [-1], '']]],
  [[['read', [99], START], ['read', [99], '']]],
  [[['read', [2], 'ab'], ['tell', [], 2]]],
  [[['read', [0], '']]],
  [['ab\n', '\n', 'cd', ''].map((line) => ['readLine', [], line])],
  [['ab\n', '\n', 'cd', ''].map((line) => ['readLine', [-1], line])],
  [[['readLine', [1], 'a']]],
  [[['readLine', [9], 'ab\n']]],
  [[['readLines', [], ['ab\n', '\n', 'cd']], ['readLines', [], []]]],
  [[['readLines', [-1], ['ab\n', '\n', 'cd']]]],
  [[['readLines', [0], ['ab\n', '\n', 'cd']]]],
  [[['readLines', [1], ['ab\n']]]],
  [[['write', ['X']], ['tell', [], 1], ['read', [], 'b\n\ncd']], 'Xb\n\ncd'],
  [[['writeLines', [['1', '2']]]], '12\n\ncd'],
  [[['seek', [2]], ['truncate', []]], 'ab'],
  [[['seek', [3]], ['truncate', [1]], ['tell', [], 3]], 'a'],
  [[['truncate', [8]]], `${START}\0\0`],
  [[['seek', [4]], ['seek', [-1, 1]], ['tell', [], 3]]],
  [[['seek', [0, 2]], ['tell', [], 6]]],
  [[['seek', [-2, 2]], ['read', [], 'cd']]],
  [[['seek', [1]], ['seek', [-1], IO_ERROR], ['seek', [0, 3], IO_ERROR], ['seek', [0.5], IO_ERROR], ['tell', [], 1]]],
  [[['seek', [8]], ['write', ['Z']]], `${START}\0\0Z`],
  [[['read', [1], 'a'], ['write', ['X']], ['seek', [0]], ['read', [3], 'aX\n']], 'aX\n\ncd'],
  [[['truncate', [1]], ['truncate', [3]], ['read', [], 'a\0\0']], 'a\0\0'],
  [[['isatty', [], false], ['write', [7], IO_ERROR], ['truncate', [-1], IO_ERROR]]],
];

describe.each([
  ['the disk', local],
  ['OpenSSH', Sshd],
  ['dropbear', Dropbear],
  ['ProFTPD', Proftpd],
  ['a provider with the basic methods', basic],
  ['a provider with ranges and appending', ranged],
])('a handle on %s', (_, kind) => {
  let [server, link, files, home] = [];
  let count = 0;
  const fresh = (content = START) => {
    const path = join(home, `file-${++count}`);
    writeFileSync(path, content);
    chmodSync(path, 0o666);
    return path;
  };

  beforeAll(async () => {
    server = await kind.start?.();
    link = server && (await logIn(server));
    files = filesOn(link?.provider ?? kind);
    home = server?.account.home ?? scratchFolder('handle');
  });
  afterAll(async () => {
    link?.service.disconnect();
    await server?.stop();
  });

  it.each(
    ROWS.map(([calls, left = START]) => [calls.map(([name, args]) => `${name}(${args})`).join(' '), calls, left]),
  )('%j', async (_title, calls, left) => {
    const path = fresh();
    const handle = await files.open(path, 'r+');
    for (const [name, args, result] of calls) {
      if (result === IO_ERROR) await expect(handle[name](...args)).rejects.toMatchObject({ name: 'IOError' });
      else expect(await handle[name](...args)).toEqual(result);
    }
    await handle.flush();
    expect(readFileSync(path, 'utf8')).toBe(left);
    await handle.close();
  });

  it('closes twice, flushed, and then refuses every other call', async () => {
    const path = fresh();
    const handle = await files.open(path, 'r+');
    expect(handle).toMatchObject({ name: path, mode: 'r+', closed: false });
    expect(await handle.fileno()).toSatisfy(Number.isInteger);
    await Promise.all([handle.write('X'), handle.write('Y'), handle.close(), handle.close()]);
    expect([handle.closed, readFileSync(path, 'utf8')]).toEqual([true, 'XY\n\ncd']);
    for (const name of Object.keys(handle).filter((key) => typeof handle[key] === 'function' && key !== 'close')) {
      await expect(handle[name](0, 0)).rejects.toMatchObject({
        name: 'IOError',
        message: expect.stringContaining('closed'),
      });
    }
  });

  it('keeps to its mode', async () => {
    const path = fresh();
    const refused = { name: 'IOError', code: 'invalid' };
    await expect((await files.open(path)).write('x')).rejects.toMatchObject(refused);
    await expect(files.open(path, 'rw')).rejects.toMatchObject(refused);
    await expect(files.open(`${path}-not`, 'r+')).rejects.toMatchObject({ name: 'IOError', code: 'not-found' });
    await expect(files.open(home, 'w')).rejects.toMatchObject({ code: 'is-a-folder' });
    const appending = await files.open(path, 'a+');
    expect(await appending.tell()).toBe(6);
    appendFileSync(path, '1');
    await appending.seek(0);
    expect(await appending.read(2)).toBe('ab');
    await appending.write('2');
    await appending.close();
    expect(readFileSync(path, 'utf8')).toBe(`${START}12`);
    for (const [name, mode] of [
      [path, 'w'],
      [`${path}-w`, 'w'],
      [`${path}-a`, 'a'],
    ]) {
      const handle = await files.open(name, mode);
      await expect(handle.read()).rejects.toMatchObject(refused);
      await handle.close();
      expect(readFileSync(name, 'utf8')).toBe('');
    }
  });

  it('carries any bytes, also as text that is cut within a character', async () => {
    const content = Buffer.concat([Buffer.from('é€'), randomBytes(2000), Buffer.alloc(300_000, 'seven 7')]);
    const [from, to] = [await files.open(fresh(content)), await files.open(join(home, 'copy'), 'w')];
    await to.writeLines([await from.read(1), await from.readBytes(2), await from.readLine(), await from.read()]);
    await to.close();
    expect(readFileSync(to.name).equals(content)).toBe(true);
    expect(content.subarray(5).equals(await from.readAt(5, 400_000))).toBe(true);
  });

  it.skipIf(kind === basic || kind === ranged)(
    'reaches past 4 GB, and refuses too long a read and a pipe',
    async () => {
      const path = fresh();
      truncateSync(path, 10e9);
      appendFileSync(path, 'end\n');
      const handle = await files.open(path);
      await expect(handle.read()).rejects.toMatchObject({ code: 'too-large' });
      await handle.seek(-4, 2);
      expect([await handle.readLine(), await handle.tell()]).toEqual(['end\n', 10e9 + 4]);
      execFileSync('mkfifo', [`${path}-pipe`]);
      await expect(files.open(`${path}-pipe`)).rejects.toMatchObject({ code: 'unsupported' });
    },
  );
});

it("works from a plug-in's thread, and is closed when that ends or the signal aborts", async () => {
  const path = join(scratchFolder('handle'), 'notes');
  const target = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {}
  };
  const openCount = () => readdirSync('/proc/self/fd').filter((fd) => target(fd) === path).length;
  const publish = vi.fn();
  const { call, registry } = await probe(`exports.work = async (files, path) => {
    const handle = await files.open(path, 'w+');
    const before = handle.closed;
    await handle.write(Buffer.from('one\\ntwo'));
    await handle.seek(0);
    const lines = await handle.readLines();
    await handle.close();
    globalThis.left = await files.open(path);
    return [before, handle.closed, handle.mode, lines, await handle.tell().catch((error) => error.name)];
  };`);
  expect(await call('work', filesOn(local, publish), path)).toEqual([false, true, 'w+', ['one\n', 'two'], 'IOError']);
  expect(publish).toHaveBeenCalledWith(expect.objectContaining({ absoluteName: path }));
  const controller = new AbortController();
  await filesOn(local).open(path, 'r', { signal: controller.signal });
  expect(openCount()).toBe(2);
  controller.abort();
  await registry.dispose();
  await expect.poll(openCount).toBe(0);
});
