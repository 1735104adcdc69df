import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { FileProvider } from '../../../app/api/types/files';
import { bytes, type Subject, useFolder } from './case-folder';
import { fillFolder, listAll } from './folders';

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

/** What every file provider must do with folders and names. */
export function describeListing(subject: () => Subject): void {
  let files: FileProvider;
  let root: string;
  const { at, own, given, onDisk, names, fails } = useFolder(subject, (provider, folder) => {
    [files, root] = [provider, folder];
  });

  describe('listing', () => {
    it('knows home and the root', async () => {
      expect(await listAll(files, await files.home())).toContainEqual(
        expect.objectContaining({ path: root, type: 'folder' }),
      );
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
      const target = (name: string) => (subject().followsLinks ? at(name) : name);
      const links = (await listAll(files, root)).filter((entry) => entry.link !== undefined);
      expect(links).toMatchObject([
        { name: 'dangling', type: 'file', link: target('gone'), broken: true },
        { name: 'loop', type: 'file', link: target('loop'), broken: true },
        { name: 'toFile', type: 'file', link: target('file'), size: 3 },
        { name: 'toFolder', type: 'folder', link: target('folder') },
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
      const [name, shown] = subject().noLineBreaks ? ['no\tpe', 'no\\tpe'] : ['no\npe', 'no\\npe'];
      await fails(
        listAll(files, at(name)),
        'not-found',
        `Cannot list "${root}/${shown}": there is no such file or folder.`,
      );
      await fails(listAll(files, at('file')), 'not-a-folder', `Cannot list "${root}/file": it is not a folder.`);
      await fails(files.stat(at('file/below')), 'not-found');
    });
  });

  describe('names', () => {
    it.each(ODD_NAMES)('carries %j through every call', async (name) => {
      if (subject().noLineBreaks && name.includes('\n')) {
        await fails(files.makeFolder(at(name)), 'invalid');
        await fails(files.writeFile(at(name), bytes('x')), 'invalid');
        return expect(names()).toEqual([]);
      }
      if (subject().noStarredFolders && name.includes('*')) {
        await fails(files.makeFolder(at(name)), 'invalid');
        given({ [`${name}/`]: '' });
      } else await files.makeFolder(at(name));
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
}
