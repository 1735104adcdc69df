import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import type { FileEntry, FileProvider } from '../../../app/api/types/files';
import { isRoot } from '../../../e2e/hosts/account';
import { writeTree } from '../../../e2e/hosts/scratch';

/** A provider whose files are also on this machine's disk, at the same paths. */
export interface Subject {
  provider: FileProvider;
  home: string;
  /** Who the provider acts as. */
  user: string;
  uid: number;
  gid: number;
  /** The processes that hold the provider's files open. */
  processes(): number[];
}

export async function listAll(provider: FileProvider, path: string): Promise<FileEntry[]> {
  const entries: FileEntry[] = [];
  for await (const batch of provider.list(path)) entries.push(...batch);
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Files named 0, 1, 2 and so on. They are hard links, which are much quicker to make. */
export function fillFolder(folder: string, count: number): string {
  fs.mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    if (index % 10_000 === 0) fs.writeFileSync(`${folder}/${index}`, '');
    else fs.linkSync(`${folder}/${index - (index % 10_000)}`, `${folder}/${index}`);
  }
  return folder;
}

function openBelow(folder: string, pids: number[]): string[] {
  const { stdout } = spawnSync('ls', ['-l', ...pids.map((pid) => `/proc/${pid}/fd`)]);
  return String(stdout)
    .split('\n')
    .filter((line) => line.includes(folder));
}

const bytes = (text: string) => Buffer.from(text);
const ODD_NAMES = [
  'two\nlines',
  '<img src=x onerror=alert(1)>',
  '-rf',
  ' spaced ',
  'a\\b',
  '*?[',
  '$(id)',
  '%s',
  '~',
  '...',
  'é日本😀',
  '\ufeffmark',
  '\ufffd',
  'x'.repeat(255),
];

/** What every file provider must do. */
export function describeConformance(subject: () => Subject): void {
  let files: FileProvider;
  let root: string;
  const at = (name: string) => `${root}/${name}`;
  const own = () => execFileSync('chown', ['-hR', `${subject().uid}:${subject().gid}`, root]);
  const given = (tree: Record<string, string | Uint8Array>, links: Record<string, string> = {}) => {
    writeTree(root, tree);
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    own();
  };
  const onDisk = (name: string) => fs.readFileSync(at(name), 'utf8');
  const names = (name = '') => fs.readdirSync(at(name)).sort();
  const fails = (work: Promise<unknown>, code: string, message?: string) =>
    expect(work).rejects.toMatchObject({ name: 'YonderError', code, ...(message && { message }) });
  const allClosed = () => vi.waitFor(() => expect(openBelow(root, subject().processes())).toEqual([]), 20_000);

  beforeEach(() => {
    files = subject().provider;
    root = fs.mkdtempSync(`${subject().home}/case-`);
    own();
  });

  describe('listing', () => {
    it('knows home and the root', async () => {
      expect(await files.home()).toBe(subject().home);
      expect(await files.roots()).toMatchObject([{ name: '/', path: '/', type: 'folder' }]);
    });

    it('describes files and folders, and stat agrees', async () => {
      given({ 'a.txt': 'hello', 'sub/': '' });
      fs.chmodSync(at('a.txt'), 0o640);
      fs.utimesSync(at('a.txt'), 1, 1_700_000_000);
      const entries = await listAll(files, `${root}/`);
      expect(entries).toMatchObject([
        { name: 'a.txt', path: at('a.txt'), type: 'file', size: 5, mode: 0o640, modified: 1_700_000_000_000 },
        { name: 'sub', path: at('sub'), type: 'folder' },
      ]);
      expect(entries[0]).toMatchObject({ owner: subject().user, readable: true, writable: true });
      for (const entry of entries) expect(await files.stat(entry.path)).toEqual(entry);
      expect(await listAll(files, at('sub'))).toEqual([]);
    });

    it('resolves links, and marks broken and looping ones', async () => {
      given({ file: 'abc', 'folder/x': '' }, { dangling: 'gone', loop: 'loop', toFile: 'file', toFolder: 'folder' });
      const links = (await listAll(files, root)).filter((entry) => entry.link !== undefined);
      expect(links).toMatchObject([
        { name: 'dangling', type: 'file', link: 'gone', broken: true },
        { name: 'loop', type: 'file', link: 'loop', broken: true },
        { name: 'toFile', type: 'file', link: 'file', size: 3 },
        { name: 'toFolder', type: 'folder', link: 'folder' },
      ]);
      expect(links.filter((entry) => entry.broken)).toHaveLength(2);
      for (const entry of links) expect(await files.stat(entry.path)).toEqual(entry);
      expect(await listAll(files, at('toFolder'))).toMatchObject([{ path: at('toFolder/x') }]);
    });

    it('lists a folder of nothing but links', async () => {
      given(
        { file: '', 'links/': '' },
        Object.fromEntries(Array.from({ length: 2500 }, (_, n) => [`links/${n}`, '../file'])),
      );
      const entries = await listAll(files, at('links'));
      expect(new Set(entries.filter((entry) => entry.link && !entry.broken).map(({ name }) => name)).size).toBe(2500);
    });

    it('streams a large folder, each name once, while files vanish', async () => {
      fillFolder(root, 5000);
      const seen: string[] = [];
      let batches = 0;
      for await (const batch of files.list(root)) {
        if (batches++ === 0) for (let n = 4000; n < 5000; n++) fs.rmSync(at(String(n)));
        seen.push(...batch.map(({ name }) => name));
      }
      expect(batches).toBeGreaterThan(2);
      expect(new Set(seen).size).toBe(seen.length);
      expect(seen.filter((name) => Number(name) < 4000)).toHaveLength(4000);
    });

    it('says why a path cannot be listed', async () => {
      given({ file: '' });
      await fails(
        listAll(files, at('no\npe')),
        'not-found',
        `Cannot list "${root}/no\\npe": there is no such file or folder.`,
      );
      await fails(listAll(files, at('file')), 'not-a-folder', `Cannot list "${root}/file": it is not a folder.`);
      await fails(files.stat(at('file/below')), 'not-found');
    });
  });

  describe('names', () => {
    it.each(ODD_NAMES)('carries %j through every call', async (name) => {
      await files.makeFolder(at(name));
      await files.writeFile(at(`${name}/${name}`), bytes('x'));
      expect(names(name)).toEqual([name]);
      expect(await listAll(files, at(name))).toMatchObject([{ name, path: at(`${name}/${name}`), size: 1 }]);
      await files.rename(at(`${name}/${name}`), at('plain'));
      await files.remove(at(name));
      expect(names()).toEqual(['plain']);
    });

    it('keeps bytes that are not UTF-8', async () => {
      fs.writeFileSync(Buffer.from(at('caf\xe9'), 'latin1'), 'one');
      fs.writeFileSync(Buffer.from(at('caf\xe8'), 'latin1'), 'two');
      own();
      expect((await listAll(files, root)).map(({ name }) => name)).toEqual(['caf\udce8', 'caf\udce9']);
      expect(await files.readFile(at('caf\udce9'))).toEqual(bytes('one'));
      await files.rename(at('caf\udce9'), at('\udcff'));
      await files.remove(at('caf\udce8'));
      expect(fs.readdirSync(root, 'latin1')).toEqual(['\xff']);
    });

    it('refuses what cannot be a path', async () => {
      given({ a: 'kept' });
      for (const path of ['', 'a', at('a\0b'), at('\ud800'), at('x'.repeat(256)), `/${'x/'.repeat(200_000)}`]) {
        await fails(files.writeFile(path, bytes('new')), 'invalid');
      }
      expect([names(), onDisk('a')]).toEqual([['a'], 'kept']);
    });
  });

  describe('content', () => {
    it.each([0, 1, 32_768, 261_120, 1_048_576, 5_000_001])('writes and reads %i bytes', async (size) => {
      const content = randomBytes(size);
      await files.writeFile(at('file'), content);
      expect(fs.readFileSync(at('file')).equals(content)).toBe(true);
      expect(content.equals(await files.readFile(at('file')))).toBe(true);
      expect(names()).toEqual(['file']);
      await allClosed();
    });

    it.runIf(process.platform === 'linux')('reads a file whose size lies, within the limit', async () => {
      expect(await files.readFile('/proc/version')).toEqual(fs.readFileSync('/proc/version'));
      await fails(files.readFile('/proc/version', { limit: 5 }), 'too-large');
    });

    it('refuses too long a file, a folder and a pipe', async () => {
      execFileSync('mkfifo', [at('pipe')]);
      given({ file: '12345' });
      expect(await files.readFile(at('file'), { limit: 5 })).toHaveLength(5);
      await fails(files.readFile(at('file'), { limit: 4 }), 'too-large');
      await fails(files.readFile(root), 'is-a-folder');
      await fails(files.writeFile(root, bytes('')), 'is-a-folder');
      await fails(files.readFile(at('pipe')), 'unsupported');
      await fails(files.writeFile(at('pipe'), bytes('')), 'unsupported');
      await fails(files.readFile(at('gone')), 'not-found');
      await fails(files.writeFile(at('gone/file'), bytes('')), 'not-found');
    });

    it.each([0o755, 0o600, 0o666])('replaces in one step and keeps mode %i', async (mode) => {
      given({ file: 'the old content' });
      fs.chmodSync(at('file'), mode);
      const before = fs.openSync(at('file'), 'r');
      await files.writeFile(at('file'), bytes('new'));
      expect(fs.readFileSync(before, 'utf8')).toBe('the old content');
      fs.closeSync(before);
      expect([onDisk('file'), fs.statSync(at('file')).mode & 0o7777, names()]).toEqual(['new', mode, ['file']]);
    });

    it('writes through links', async () => {
      given(
        { 'a/b/': '', 'a/file': 'old' },
        { 'a/b/up': '../file', short: 'a/b', chain: 'short/up', dangling: 'new', loop: 'loop' },
      );
      await files.writeFile(at('chain'), bytes('through'));
      await files.writeFile(at('dangling'), bytes('made'));
      await fails(files.writeFile(at('loop'), bytes('')), 'not-found');
      expect([onDisk('a/file'), onDisk('new')]).toEqual(['through', 'made']);
      expect([fs.readlinkSync(at('chain')), fs.readlinkSync(at('dangling'))]).toEqual(['short/up', 'new']);
    });

    it.runIf(isRoot)("keeps another user's file theirs", async () => {
      given({ file: 'the old content' });
      fs.chownSync(at('file'), 4321, 4322);
      fs.chmodSync(at('file'), 0o666);
      for (const content of ['short', 'longer than it ever was']) {
        await files.writeFile(at('file'), bytes(content));
        expect([onDisk('file'), names()]).toEqual([content, ['file']]);
        expect(fs.statSync(at('file'))).toMatchObject({ uid: 4321, gid: 4322, mode: 0o100666 });
      }
    });
  });

  describe('changes', () => {
    it('makes a folder only where the name is free', async () => {
      given({ file: '' }, { dangling: 'gone' });
      await files.makeFolder(at('new'));
      expect(fs.statSync(at('new')).isDirectory()).toBe(true);
      for (const name of ['new', 'file', 'dangling']) {
        const message = `Cannot create the folder "${at(name)}": that name is already taken.`;
        await fails(files.makeFolder(at(name)), 'exists', message);
      }
      await fails(files.makeFolder(at('gone/new')), 'not-found');
    });

    it('renames, and never replaces', async () => {
      given({ a: 'a', A: 'A', 'full/x': '', 'empty/': '' }, { dangling: 'gone' });
      for (const [from, to] of [
        ['a', 'A'],
        ['a', 'dangling'],
        ['full', 'empty'],
        ['full', 'dangling'],
        ['a', 'empty'],
      ]) {
        await fails(files.rename(at(from), at(to)), 'exists');
      }
      await fails(files.rename(at('gone'), at('b')), 'not-found');
      await fails(files.rename(at('a'), at('gone/b')), 'not-found');
      await fails(files.rename(at('full'), at('full/inside')), 'invalid');
      await files.rename(at('full'), at('empty/moved'));
      await files.rename(at('dangling'), at('link'));
      expect([names(), names('empty/moved'), onDisk('A')]).toEqual([['A', 'a', 'empty', 'link'], ['x'], 'A']);
    });

    it('lets only one of two renames take a name', async () => {
      given({ a: 'a', b: 'b' });
      await Promise.allSettled([files.rename(at('a'), at('c')), files.rename(at('b'), at('c'))]);
      expect(names()).toContain('c');
      expect(names().map(onDisk).sort()).toEqual(['a', 'b']);
    });

    it('removes a link but not its target, and only an empty folder', async () => {
      given({ 'full/x': 'kept', 'empty/': '', file: '' }, { link: 'full', toEmpty: 'empty', dangling: 'gone' });
      await fails(files.remove(at('full')), 'not-empty', `Cannot delete "${root}/full": the folder is not empty.`);
      for (const name of ['link', 'toEmpty/', 'dangling', 'empty', 'file']) await files.remove(at(name));
      await fails(files.remove(at('file')), 'not-found');
      expect([names(), onDisk('full/x')]).toEqual([['full'], 'kept']);
    });
  });

  describe('rights', () => {
    beforeEach(({ skip }) => skip(subject().uid === 0, 'root may do everything'));

    it('marks and refuses what this login may not read or write', async () => {
      given({ 'closed/x': '', locked: 'kept', secret: '' });
      for (const [name, mode] of Object.entries({ closed: 0, locked: 0o444, secret: 0o044 }))
        fs.chmodSync(at(name), mode);
      expect(await listAll(files, root)).toMatchObject([
        { readable: false, writable: false },
        { readable: true, writable: false },
        { readable: false, writable: false },
      ]);
      await fails(listAll(files, at('closed')), 'denied', `Cannot list "${root}/closed": permission is denied.`);
      await fails(files.readFile(at('secret')), 'denied');
      await fails(files.writeFile(at('locked'), bytes('new')), 'denied');
      expect(onDisk('locked')).toBe('kept');
    });

    it('writes in place in a folder that takes no new files', async () => {
      given({ file: 'the old content' });
      fs.chmodSync(root, 0o555);
      await files.writeFile(at('file'), bytes('new'));
      await fails(files.writeFile(at('other'), bytes('')), 'denied');
      await fails(files.makeFolder(at('other')), 'denied');
      await fails(files.rename(at('file'), at('other')), 'denied');
      await fails(files.remove(at('file')), 'denied');
      expect([onDisk('file'), names()]).toEqual(['new', ['file']]);
    });

    it('lists a folder whose entries cannot be examined', async () => {
      given({ file: '' });
      fs.chmodSync(root, 0o444);
      expect([[], ['file']]).toContainEqual((await listAll(files, root)).map(({ name }) => name));
    });
  });

  describe('cancelling', () => {
    it('does nothing once aborted', async () => {
      given({ file: 'kept' });
      const options = { signal: AbortSignal.abort() };
      await fails(files.list(root, options)[Symbol.asyncIterator]().next(), 'cancelled');
      await fails(files.home(options), 'cancelled');
      await fails(files.stat(root, options), 'cancelled');
      await fails(files.readFile(at('file'), options), 'cancelled');
      await fails(files.writeFile(at('file'), bytes('new'), options), 'cancelled');
      await fails(files.makeFolder(at('new'), options), 'cancelled');
      await fails(files.rename(at('file'), at('new'), options), 'cancelled');
      await fails(files.remove(at('file'), options), 'cancelled');
      expect([names(), onDisk('file')]).toEqual([['file'], 'kept']);
    });

    it('closes the folder when a listing is aborted or left', async () => {
      fillFolder(root, 3000);
      const stop = new AbortController();
      const aborted = files.list(root, { signal: stop.signal })[Symbol.asyncIterator]();
      const left = files.list(root)[Symbol.asyncIterator]();
      await Promise.all([aborted.next(), left.next()]);
      stop.abort();
      await fails(aborted.next(), 'cancelled');
      await left.return?.();
      await allClosed();
    });

    it('keeps the old file, and nothing else, when a write is aborted', async () => {
      given({ file: 'kept' });
      const stop = new AbortController();
      const watcher = fs.watch(root, () => stop.abort());
      await fails(files.writeFile(at('file'), Buffer.alloc(32 << 20), { signal: stop.signal }), 'cancelled');
      watcher.close();
      await vi.waitFor(() => expect(names()).toEqual(['file']), 20_000);
      expect(onDisk('file')).toBe('kept');
      await allClosed();
    });
  });
}
