import * as fs from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { FileProvider } from '../../app/api';
import { LARGEST_EDITED } from '../../app/editor/model';
import { isRoot } from '../../e2e/hosts/account';
import { Link } from '../../e2e/hosts/link';
import { Sshd } from '../../e2e/hosts/sshd';
import { LocalProvider } from '../connectors/local/local-provider';
import { logIn } from '../connectors/testing/ssh-link';
import { openText, saveText } from './files';

const options = { sudo: true };
let server: Sshd;
let link: Link;
let box: Awaited<ReturnType<typeof logIn>>;

beforeAll(async () => {
  server = await Sshd.start();
  link = await Link.open(server.port);
  box = await logIn(server, link.port);
});
afterAll(async () => {
  await box.service.disconnect();
  link.close();
  await server.stop();
});

function put(name: string, content: string | Uint8Array) {
  server.write({ [name]: content });
  return join(server.home, name);
}

const read = (path: string) => fs.readFileSync(path, 'utf8');

/** Opens the file, and answers with what saves it with `old` replaced. */
async function edit(path: string, provider: FileProvider = box.provider, fresh = 'new') {
  const opened = await openText(provider, path, options);
  if (opened.outcome !== 'text') throw new Error(opened.outcome);
  const file = { ...opened.content, text: opened.content.text.replace('old', fresh), inPlace: false };
  return (more = {}) => saveText(provider, path, { ...file, ...more }, options);
}

test.each([
  ['Latin-1 with CRLF', (word: string) => Buffer.from(`caf\xe9\r\n${word}\r\n`, 'latin1')],
  ['GBK', (word: string) => iconv.encode(`# 这是服务器的配置文件\n${word}\n`, 'gbk')],
  ['UTF-8 with a mark and mixed endings', (word: string) => Buffer.from(`\ufeffé\r\n\r${word}\nend`)],
  ['UTF-16', (word: string) => Buffer.from(`\ufeffé\r\n${word}`, 'utf16le')],
  ['stray bytes', (word: string) => Buffer.from(`\x81\xff\xc3\n${word}\n\x8d`, 'latin1')],
])('an edit changes no other byte: %s', async (_name, bytes) => {
  const path = put('bytes', bytes('old'));
  await (await edit(path))();
  expect(fs.readFileSync(path)).toEqual(bytes('new'));
});

test('a save through a symbolic link keeps the link, the mode and the owners', async () => {
  const path = put('run.sh', 'old');
  fs.chmodSync(path, 0o2755);
  fs.symlinkSync('run.sh', `${path}.link`);
  const { mode, uid, gid } = fs.statSync(path);
  expect(await (await edit(`${path}.link`))()).toMatchObject({ outcome: 'saved' });
  expect([read(path), fs.readlinkSync(`${path}.link`)]).toEqual(['new', 'run.sh']);
  expect(fs.statSync(path)).toMatchObject({ mode, uid, gid });
});

test.runIf(isRoot)('a file of another group is written in place, after saying so', async () => {
  const path = put('group/file', 'old');
  fs.chownSync(path, fs.statSync(path).uid, 4242);
  const save = await edit(path);
  expect([(await save()).outcome, read(path)]).toEqual(['in-place', 'old']);
  await save({ inPlace: true });
  expect([read(path), fs.statSync(path).gid]).toEqual(['new', 4242]);
  expect(fs.readdirSync(join(path, '..'))).toEqual(['file']);
});

test.each(['sftp', 'local'])('hard links stay together: %s', async (kind) => {
  const path = put(`hard-${kind}`, 'old');
  fs.linkSync(path, `${path}-twin`);
  const save = await edit(path, kind === 'sftp' ? box.provider : new LocalProvider());
  expect(await save()).toEqual({ outcome: 'in-place', message: expect.stringContaining('2 hard links') });
  expect(read(path)).toBe('old');
  await save({ inPlace: true });
  expect([read(path), read(`${path}-twin`)]).toEqual(['new', 'new']);
});

test('a change of the same size and time is a conflict, and so is a deletion', async () => {
  const path = put('conflict', 'old');
  const { mtime } = fs.statSync(path);
  const save = await edit(path);
  fs.writeFileSync(path, 'odd');
  fs.utimesSync(path, mtime, mtime);
  const conflict = await save();
  expect([conflict.outcome, read(path)]).toEqual(['changed', 'odd']);
  expect([(await save(conflict)).outcome, read(path)]).toEqual(['saved', 'new']);
  expect((await save()).outcome).toBe('saved');
  fs.rmSync(path);
  expect([await save(), fs.existsSync(path)]).toEqual([{ outcome: 'deleted' }, false]);
  await save({ revision: undefined });
  expect(read(path)).toBe('new');
});

test('what is denied, private, binary or too large is told apart', async () => {
  const path = put('rights', 'old');
  const open = () => openText(box.provider, path, options);
  fs.chmodSync(path, 0o400);
  expect(await open()).toMatchObject({ access: 'read', content: { secret: true } });
  expect(await (await edit(path))()).toMatchObject({ outcome: 'denied', sudo: true });
  fs.chmodSync(path, 0);
  expect(await open()).toMatchObject({ outcome: 'denied', message: expect.stringContaining('permission') });
  fs.chmodSync(path, 0o644);
  fs.truncateSync(path, 100);
  expect(await open()).toEqual({ outcome: 'binary' });
  fs.truncateSync(path, LARGEST_EDITED + 1);
  expect(await open()).toEqual({ outcome: 'too-large' });
});

test('a link cut during a save leaves the old file whole, and the save can be repeated', async () => {
  const path = put('cut', 'old');
  const long = 'x'.repeat(3_000_000);
  const save = await edit(path, box.provider, long);
  link.after(1_000_000, () => link.cut());
  await expect(save()).rejects.toMatchObject({ code: 'disconnected' });
  expect(read(path)).toBe('old');
  await box.connect();
  expect((await save()).outcome).toBe('saved');
  expect(read(path) === long).toBe(true);
});
