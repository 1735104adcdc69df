import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import type { FileProvider } from '../../../app/api/types/files';
import { isRoot } from '../../../e2e/hosts/account';
import { bytes, type Subject, useFolder } from './case-folder';
import { fillFolder, listAll } from './folders';

/** What every file provider must do with content, changes, rights and a cancel. */
export function describeChanges(subject: () => Subject): void {
  let files: FileProvider;
  let root: string;
  const { at, given, onDisk, names, fails, allClosed } = useFolder(subject, (provider, folder) => {
    [files, root] = [provider, folder];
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

    it.runIf(process.platform === 'linux')('reads a file whose size lies, within the limit', async ({ skip }) => {
      skip(subject().trustsSizes === true, 'the server sends nothing of it');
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

    it('never renames what a link points to', async () => {
      given({ file: '', 'folder/': '' }, { a: 'file', b: 'folder' });
      for (const name of ['a', 'b']) {
        const renaming = files.rename(at(name), at(`${name}2`));
        await (subject().followsLinks ? fails(renaming, 'unsupported') : renaming);
      }
      expect(names()).toEqual([...(subject().followsLinks ? ['a', 'b'] : ['a2', 'b2']), 'file', 'folder']);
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

    it('lists or refuses a folder whose entries cannot be examined', async () => {
      given({ file: '' });
      fs.chmodSync(root, 0o444);
      const outcome = await listAll(files, root).then(
        (entries) => entries.map(({ name }) => name),
        (error) => error.code,
      );
      expect([[], ['file'], 'denied']).toContainEqual(outcome);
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
