import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { isWithin, resolvePath } from '../../app/files/paths';
import { Sshd } from '../../e2e/hosts/sshd';
import { LocalProvider } from '../connectors/local/local-provider';
import { SftpProvider } from '../connectors/sftp/sftp-provider';
import { logIn } from '../connectors/testing/ssh-link';
import { withArchiveNodes } from '../subsystems/files/archive-nodes';
import { collect, context, driver } from '../subsystems/files/testing/driver';
import { measure } from '../transfers/operations';
import { pathOf } from './member';
import { Replay } from './replay';
import { patch, pluginProvider, shell, writeTar } from './testing/archives';
import { withArchives } from './with-archives';

const LONG = `${'long-'.repeat(30)}é.txt`;
const BIG = randomBytes(3_000_000);
let server: Sshd;
let link: Awaited<ReturnType<typeof logIn>>;
const at = (path: string) => `${server.home}/${path}`;
const run = (script: string) => shell(server.home, script);
const local = withArchives(new LocalProvider());
const text = async (path: string, files = local) => Buffer.from(await files.readFile(at(path))).toString();
async function names(path: string, files = local) {
  const all = [];
  for await (const batch of files.list(at(path))) all.push(...batch.map(({ name }) => name));
  return all.sort();
}

beforeAll(async () => {
  server = await Sshd.start();
  server.write({ 'src/a.txt': 'hello', 'src/sub/big.bin': BIG, [`src/sub/${LONG}`]: 'long', 'real.war/x': 'real' });
  run(`ln -s ../a.txt src/sub/link; zip -qryD a.zip src; zip -qry -fz z64.zip src; jar cfM a.jar src
    tar cf gnu.tar --format=gnu src; tar czf pax.tar.gz --format=pax ./src; cp gnu.tar plain.tgz`);
  link = await logIn(server);
});
afterAll(async () => {
  link?.service.disconnect();
  await server?.stop();
});

describe.each(['local', 'SFTP', 'a plug-in', 'a plug-in without ranges'])('on %s', (kind) => {
  const open = () => {
    if (kind === 'SFTP') return withArchives(new SftpProvider(() => link.service.openSftp(), {}));
    return kind === 'local' ? local : withArchives(pluginProvider(new LocalProvider(), kind === 'a plug-in').provider);
  };

  it.each(['a.zip', 'z64.zip', 'a.jar', 'gnu.tar', 'pax.tar.gz', 'plain.tgz'])('reads %s', async (name) => {
    const files = open();
    expect(await text(`${name}/src/sub/${LONG}`, files)).toBe('long');
    expect(await names(name, files)).toEqual(['src']);
    expect(await names(`${name}/src/sub`, files)).toEqual(['big.bin', 'link', LONG]);
    expect(await text(`${name}/src/sub/link`, files)).toBe('hello');
    expect(BIG.equals(await files.readFile(at(`${name}/src/sub/big.bin`)))).toBe(true);
    expect(await files.stat(at(`${name}/src/a.txt`))).toMatchObject({ size: 5, writable: false, virtual: true });
    await expect(files.stat(at(`${name}/nothing`))).rejects.toMatchObject({ code: 'not-found' });
  });

  it('refuses changes, keeps walks out, and lets a real folder win', async () => {
    const files = open();
    const refusal = { code: 'unsupported', message: expect.stringContaining('extract it first') };
    await expect(files.writeFile(at('a.zip/new'), BIG)).rejects.toMatchObject(refusal);
    await expect(files.remove(at('a.zip/src/a.txt'))).rejects.toMatchObject(refusal);
    await expect(files.rename(at('src/a.txt'), at('a.zip/b'))).rejects.toMatchObject(refusal);
    expect(await measure(files, [at('a.zip')])).toMatchObject({ files: 1, folders: 0 });
    expect(await measure(files, [at('a.zip/src')])).toMatchObject({ files: 3, folders: 2, links: 1 });
    expect((await files.stat(at('real.war/x'))).virtual).toBeUndefined();
  });
});

it('lists a zip from its directory alone, once, until it changes', async () => {
  server.write(Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`many/file-${index}`, ''])));
  run('zip -qr many.zip src many');
  const { provider, read } = pluginProvider(new LocalProvider());
  const files = withArchives(provider);
  expect(await names('many.zip/many', files)).toHaveLength(1500);
  await names('many.zip', files);
  const zip = readFileSync(at('many.zip'));
  expect(read).toEqual({ calls: 2, bytes: zip.length - zip.readUInt32LE(zip.length - 6) });
  run('zip -q many.zip real.war/x');
  expect(await names('many.zip', files)).toEqual(['many', 'real.war', 'src']);
  expect(Buffer.from(await files.readRange(at('many.zip/src/sub/big.bin'), 2_999_990, 99))).toEqual(BIG.subarray(-10));
});

it("expands archives in a plug-in's own subsystem", async () => {
  const own = { absoluteName: at('a.zip'), name: 'a.zip', type: 'file', hasChildren: false };
  const { provider: files } = pluginProvider(new LocalProvider());
  const adapters = { file: { displayType: 'File' }, folder: { displayType: 'Folder', children: () => [] } };
  const tree = driver(withArchiveNodes({ files, adapters, resolveFilterString: () => [own], locate: () => own }, true));
  const [archive] = (await tree.resolve('*')).resources;
  expect(archive.hasChildren).toBe(true);
  const [folder] = (await collect(tree.adapters.file.children(archive, context()))).resources;
  expect((await tree.children(folder)).names).toEqual(['a.txt', 'sub']);
  expect(await tree.locate(at('a.zip/src/a.txt'))).toMatchObject({ attributes: { virtual: true } });
});

it('reads CP437 names and backslashes, and takes the later of two entries', async () => {
  server.write({ 'n/cafX': '1', 'n/dXf': '2', 'n/same1': 'first', 'n/same2': 'second' });
  run('cd n; zip -q ../names.zip cafX dXf same1 same2');
  for (const [from, to] of Object.entries({ cafX: 'caf\x82', dXf: 'd\\f', same2: 'same1' }))
    patch(at('names.zip'), from, to);
  expect(await names('names.zip')).toEqual(['café', 'd', 'same1']);
  expect([await text('names.zip/d/f'), await text('names.zip/same1')]).toEqual(['2', 'second']);
});

it.each(['gnu', 'pax'])('reads sparse files and hard links of a %s tar', async (format) => {
  run(`mkdir ${format}; cd ${format}; for n in 1 2 3 4 5 6 7; do truncate -s \${n}00K s; echo $n >> s; done
    truncate -s 1M s; ln s hard; echo end > z; tar cSf ../sparse-${format}.tar --format=${format} s hard z`);
  for (const name of ['s', 'hard', 'z'])
    expect((await text(`sparse-${format}.tar/${name}`)) === (await text(`${format}/${name}`))).toBe(true);
});

it('names what is wrong with an archive', async () => {
  run(`zip -q -P secret locked.zip src/a.txt; zip -q0 crc.zip src/a.txt; : > empty.zip; echo text > text.tar
    for n in a.zip gnu.tar pax.tar.gz; do head -c 99999 $n > cut-$n; done; mkfifo pipe.tar`);
  patch(at('crc.zip'), 'hello', 'jello');
  await expect(text('locked.zip/src/a.txt')).rejects.toThrow('it is encrypted');
  await expect(text('crc.zip/src/a.txt')).rejects.toThrow('checksum');
  for (const name of ['cut-a.zip', 'cut-gnu.tar', 'cut-pax.tar.gz', 'empty.zip', 'text.tar'])
    await expect(names(name), name).rejects.toThrow(/^Cannot list .*damaged/);
  await expect(names('pipe.tar')).rejects.toMatchObject({ code: 'not-a-folder' });
});

it('refuses an entry that expands past its stated size, or past the limit', async () => {
  writeFileSync(at('zeros'), Buffer.alloc(0x111111));
  run('zip -q lying.zip zeros; cp lying.zip bomb.zip');
  patch(at('lying.zip'), '\x11\x11\x11\0', '\x11\0\0\0');
  patch(at('bomb.zip'), '\x11\x11\x11\0', '\x11\x11\x11\x7f');
  await expect(text('lying.zip/zeros')).rejects.toThrow('expands past its stated size');
  await expect(local.readFile(at('bomb.zip/zeros'), { limit: 2 ** 32 })).rejects.toThrow('past the limit of 1');
});

it('opens archives three deep, and follows no link out of one', async () => {
  run('zip -q 1.jar src/a.txt; tar czf 2.tgz 1.jar; zip -q 3.ear 2.tgz; tar cf 4.tar 3.ear');
  expect(await text('3.ear/2.tgz/1.jar/src/a.txt')).toBe('hello');
  await expect(names('4.tar/3.ear/2.tgz/1.jar')).rejects.toThrow('3 deep');
  const links = Object.entries({ up: '../src/a.txt', root: at('src/a.txt'), loop: 'loop' });
  await writeTar(
    at('out.tar'),
    links.map(([name, linkname]) => ({ name, linkname, type: 'symlink' })),
  );
  for (const [name] of links) expect(await local.stat(at(`out.tar/${name}`))).toMatchObject({ broken: true });
});

it('keeps every entry name below the target', () => {
  const unit = fc.constantFrom('..', '.', '/', '\\', 'a', 'C:', '\0', ' ', 'é');
  fc.assert(
    fc.property(fc.string({ unit }), (name) => {
      const path = pathOf(name);
      if (path === undefined) expect(name).toMatch(/\.\.|\0/);
      if (!path) return;
      expect(resolvePath(`/t/${path}`, '/')).toBe(`/t/${path}`);
      expect(isWithin(resolvePath(`/t/${path.replaceAll('\\', '/')}`, '/'), '/t')).toBe(true);
    }),
    { numRuns: 3000, seed: 1 },
  );
});

it('serves reads in any order from one pass over a stream', async () => {
  let passes = 0;
  const replay = new Replay(async function* () {
    passes++;
    for (let index = 0; index < 40; index++) yield Buffer.alloc(1 << 20, index);
  });
  const read = await Promise.all([0, 39, 12, 25, 1].map((index) => replay.read(index << 20, 1)));
  expect([read.map(([byte]) => byte), passes]).toEqual([[0, 39, 12, 25, 1], 1]);
  expect([...(await replay.read((2 << 20) - 1, 2)), passes]).toEqual([1, 2, 2]);
});
