import { chmodSync, existsSync, symlinkSync, truncateSync, utimesSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { isRoot } from '../../../e2e/hosts/account';
import { Sshd } from '../../../e2e/hosts/sshd';
import { logIn } from '../../connectors/testing/ssh-link';
import { localFiles, sshFiles } from './configurations';
import { collect, context, driver } from './testing/driver';

const FILES = `.profile etc/hosts etc/passwd etc/ssh/config srv/apps/api/x srv/apps/web/x srv/data/x srv/about.txt
  src/a.c src/B.C src/a.h src/c,h src/Makefile src/my_test.py src/crab.rs src/lib/b.c src/lib/b.h src/lib/b.o
  src/lib/Makefile src/lib/lib/x var/log/a.log var/log/a.txt var/log/web/big.log var/log/web/old.log
  var/cache/big.log odd/a*b odd/axb odd/two\u0085lines rename/a.txt rename/taken locked/a/x locked/b/x locked/open/x`;

let server: Sshd;
let link: Awaited<ReturnType<typeof logIn>>;
const at = (path: string) => `${server.home}/${path}`;

beforeAll(async () => {
  server = await Sshd.start();
  server.write(Object.fromEntries([...FILES.split(/[ \n]+/), 'odd/a /ns/x'].map((path) => [path, ''])));
  for (const path of ['log/web/big.log', 'log/web/old.log', 'cache/big.log'])
    truncateSync(at(`var/${path}`), 101 << 20);
  utimesSync(at('var/log/web/old.log'), 1e9, 1e9);
  server.write({ 'links/real/file.txt': 'abc' });
  const links = { up: '..', toFile: 'real/file.txt', toFolder: 'real', gone: 'nowhere', 'real/back': '..' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, at(`links/${name}`));
  for (const name of ['a', 'b']) chmodSync(at(`locked/${name}`), 0);
  process.env.HOME = server.home;
  link = await logIn(server);
});

afterAll(async () => {
  link?.service.disconnect();
  await server?.stop();
});

describe.each(['local', 'SFTP'])('Files, %s', (kind) => {
  const subsystem = () =>
    (kind === 'local' ? localFiles : sshFiles(undefined)).createSubsystem({ ...link, caseSensitive: true });
  let files: ReturnType<typeof driver>;
  beforeAll(() => {
    files = driver(subsystem());
  });
  /** The tree's absolute paths stand below home. */
  const below = (filterString: string) => files.resolve(server.home + filterString);
  const found = async (filterString: string) =>
    (await below(filterString)).resources.map(({ absoluteName }) => absoluteName.slice(server.home.length)).sort();

  it.each([
    ['/etc', 'hosts passwd ssh'],
    ['/etc/', 'hosts passwd ssh'],
    ['/etc/*', 'hosts passwd ssh'],
    ['/etc/hosts', 'hosts'],
    ['/var/log/*.log', 'a.log web'],
    ['/var/log/*.log /ns', 'a.log'],
    ['/srv/* /nf', 'apps data'],
    ['/srv/a* /nf', 'apps'],
    ['/srv/* /ns /nf', 'about.txt'],
    ['/srv/* /nf /ns', ''],
    ['/src/c,h,', 'a.c a.h lib'],
    ['/src/c,h', 'c,h'],
    ['/src/null,', 'Makefile c,h lib'],
    ['/src/*test*', 'lib my_test.py'],
    ['/src/*a*b*', 'crab.rs lib'],
    ['/src/?.? /not:lib /not:*.h', 'B.C a.c'],
    ['/odd/a%ast.b', 'a*b'],
    ['/odd/two?lines /ns', 'two\u0085lines'],
    ['/var/log/web/* /age>1y', 'old.log'],
    ['/var/log/* /size>1MB', 'web'],
  ])('resolves %s', async (filterString, names) => {
    expect((await below(filterString)).names.join(' ')).toBe(names);
  });

  it('resolves home and the roots', async () => {
    for (const filterString of ['./*', '~', '~/*', 'etc/../*']) {
      expect((await files.resolve(filterString)).names.join(' ')).toBe(
        '.profile etc links locked odd rename src srv var',
      );
    }
    for (const filterString of ['/*', '*']) {
      expect((await files.resolve(filterString)).resources).toMatchObject([
        { absoluteName: '/', name: '/', type: 'folder', subtype: 'root', expanded: true, scope: undefined },
      ]);
    }
    expect((await files.resolve('/etc')).names).toContain('passwd');
  });

  it('says what is wrong with a string', async () => {
    await expect(below('/ect')).rejects.toThrow(`Cannot look up "${at('ect')}": there is no such file or folder.`);
    await expect(below('/ect/* /deep')).rejects.toMatchObject({ code: 'not-found' });
    await expect(below('/etc/hosts/*')).rejects.toMatchObject({ code: 'not-a-folder' });
    expect(await below('/srv/* /ns /depe')).toMatchObject({
      names: ['about.txt'],
      warnings: ['"/depe" is not a flag, and is passed over.'],
    });
  });

  it.each([
    [['src/*.c'], 'b.c lib'],
    [['src/*.c', '~/src/*.h', 'src/*.o /ns', 'etc/*', 'missing'], 'b.c b.h lib'],
    [['src/*.c', './src'], 'Makefile b.c b.h b.o lib'],
    [['src/l* /nf'], 'lib'],
  ])('passes %j down to a subfolder', async (strings, names) => {
    const { resources } = await files.resolve(strings[0], strings);
    const inner = await files.children(resources.find(({ name }) => name === 'lib'));
    expect(inner.names.join(' ')).toBe(names);
    expect(inner.resources.find(({ name }) => name === 'lib').scope).toBe(
      resources.find(({ name }) => name === 'lib').scope,
    );
  });

  it.each([
    ['/var/*.log /deep /size>100MB /age<1w', ['/var/cache/big.log', '/var/log/web/big.log']],
    ['/var /deep /size>100MB /not:cache /not:web/old.*', ['/var/log/web/big.log']],
    ['/var/log, /deep /size<1', ['/var/log/a.log']],
    ['/src/Makefile /deep', ['/src/Makefile', '/src/lib/Makefile']],
    ['/src/b.o /deep', ['/src/lib/b.o']],
    ['/src/lib /nf /deep', ['/src/lib', '/src/lib/lib']],
    ['/srv/a* /deep', ['/srv/about.txt', '/srv/apps', '/srv/apps/api']],
    ['/links/*.txt /deep', ['/links/real/file.txt']],
    ['/links/toFolder/*.txt /deep', ['/links/toFolder/file.txt']],
  ])('searches %s', async (filterString, paths) => {
    expect(await found(filterString)).toEqual(paths);
  });

  it.skipIf(kind === 'local' && isRoot)('warns once of the folders that a search cannot read', async () => {
    expect(await below('/locked/x /deep')).toMatchObject({
      resources: [{ name: 'x', detail: at('locked/open') }],
      warnings: [`2 folders could not be searched: "${at('locked/a')}", "${at('locked/b')}".`],
    });
  });

  it('describes files, folders and links', async () => {
    expect((await below('/links/*')).resources).toMatchObject([
      { name: 'gone', type: 'file', icon: 'file-broken', detail: '→ nowhere', attributes: { broken: true } },
      { name: 'real', type: 'folder', subtype: 'subfolder', hasChildren: true },
      { name: 'toFile', icon: 'file-link', hasChildren: false, attributes: { size: 3, link: 'real/file.txt' } },
      { name: 'toFolder', type: 'folder', icon: 'folder-link', detail: '→ real' },
      { name: 'up' },
    ]);
    expect(await files.locate('.profile')).toMatchObject({ absoluteName: at('.profile'), hidden: true });
    expect(await files.locate(' ~/etc/../src/a.c\n')).toMatchObject({ absoluteName: at('src/a.c'), subtype: 'c' });
    expect(await files.locate('')).toMatchObject({ absoluteName: server.home });
  });

  it.each(['src/lib', 'odd/a /ns'])('makes a filter that lists %s', async (path) => {
    const folder = await files.locate(path);
    const made = await files.resolve(files.adapters.folder.toFilterString(folder));
    expect(made.resources).toEqual((await files.children(folder)).resources);
    expect(made.names).not.toEqual([]);
  });

  it('renames, but never over another file or out of its folder', async () => {
    const { rename, namesInUse } = files.adapters.file;
    const file = await files.locate('rename/a.txt');
    expect(await namesInUse(file, context())).toEqual(['taken']);
    await expect(rename(file, 'taken', context())).rejects.toMatchObject({ code: 'exists' });
    await expect(rename(file, '../a', context())).rejects.toMatchObject({ code: 'invalid' });
    const result = await rename(file, '.-b\n.md', context());
    expect(result).toEqual(await files.locate('rename/.-b\n.md'));
    expect(existsSync(at('rename/a.txt'))).toBe(false);
    await rename(result, 'a.txt', context());
  });

  it('stops a search when it is cancelled', async () => {
    const stop = new AbortController();
    const listing = subsystem().resolveFilterString('~/* /deep', { ...context(stop.signal), strings: [] });
    await listing.next();
    stop.abort();
    await expect(collect(listing)).rejects.toMatchObject({ code: 'cancelled' });
  });
});
