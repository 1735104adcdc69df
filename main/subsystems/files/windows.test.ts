import { describe, expect, it } from 'vitest';
import { FILE, FOLDER, ScriptedServer, serving } from '../../connectors/testing/scripted-server';
import { filesSubsystem } from './subsystem';
import { driver } from './testing/driver';

describe('Files on Windows', () => {
  const script = serving('/C:/Users/alice', {
    '/': { 'C:': FOLDER, 'D:': FOLDER },
    '/C:/': { Users: FOLDER, 'boot.ini': FILE },
    '/C:/Users': { alice: FOLDER },
    '/C:/Users/alice': { 'a.txt': FILE, 'B.TXT': FILE, 'c.doc': FILE, Music: FOLDER },
    '/D:/': { 'd.txt': FILE },
  });
  const connection = { id: 'pc', name: 'PC', host: 'pc', systemType: 'windows' };
  const files = driver(filesSubsystem(new ScriptedServer(script).provider, { connection, caseSensitive: false }));

  it.each([
    ['*', 'C: D:'],
    ['/*', 'C: D:'],
    ['C:\\*', 'Users boot.ini'],
    ['/c:\\*', 'Users boot.ini'],
    ['C:\\Users', 'alice'],
    ['C:\\Users\\alice\\*.txt /ns', 'B.TXT a.txt'],
    ['.\\TXT,', 'B.TXT Music a.txt'],
    ['*.txt /deep', 'B.TXT a.txt d.txt'],
    ['*.txt /deep /not:c:\\users', 'd.txt'],
  ])('resolves %s', async (filterString, names) => {
    expect((await files.resolve(filterString)).names.join(' ')).toBe(names);
  });

  it('takes and gives paths as Windows spells them', async () => {
    const [drive, home] = [await files.locate('c:\\'), await files.locate('C:\\Users\\alice')];
    expect([drive, home]).toMatchObject([
      { absoluteName: '/C:', subtype: 'root' },
      { absoluteName: '/C:/Users/alice' },
    ]);
    expect([drive, home].map(files.adapters.folder.toFilterString)).toEqual(['C:\\*', 'C:\\Users\\alice\\*']);
  });

  it.each(['', '..', 'a/b', 'a\\b', 'a:b', 'a?', 'a.', 'NUL.txt', 'x'.repeat(256)])('refuses the name %#', (name) => {
    const { validateName } = files.adapters.file;
    expect(validateName(name, { absoluteName: '/C:/a' })).toMatch(/\.$/);
    expect(validateName('null.txt', { absoluteName: '/C:/a' })).toBeUndefined();
  });
});
