import { readdirSync, readFileSync, renameSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { YonderError } from '../../../app/errors';
import { filter, names } from '../../../app/profiles/testing/workspaces';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { LocalProvider } from '../../connectors/local/local-provider';
import { filesIn, team } from '../testing/team';

const objectFile = (id, type, data) => JSON.stringify({ version: 1, id, type, data });
const gone = (path) => rmSync(path, { recursive: true });

describe('nothing is deleted or overwritten when the folder', () => {
  test.each([
    ['is missing', gone],
    ['has been emptied', (folder) => readdirSync(folder).map((name) => gone(join(folder, name)))],
    ['has been emptied', (folder) => gone(join(folder, 'objects'))],
    ['lacks yonder-profile.json', (folder) => gone(join(folder, 'yonder-profile.json'))],
    ['from a newer Yonder', (folder) => writeTree(folder, { 'yonder-profile.json': '{"version": 2}' })],
    ['not a folder', (folder) => [gone(folder), writeFileSync(folder, '')]],
    [
      'is a link',
      (folder) => [renameSync(join(folder, 'objects'), join(folder, 'x')), symlinkSync('x', join(folder, 'objects'))],
    ],
  ])('%s (%#)', async (words, damage) => {
    const { ann, pool, folder, shown } = await team();
    await ann.edit((editor) => editor.addFilter(pool, filter('c')));
    damage(folder);
    const files = filesIn(join(folder, '..'));
    expect(await ann.sync()).toEqual([expect.stringContaining(words)]);
    expect([shown(ann).length, filesIn(join(folder, '..'))]).toEqual([3, files]);
  });
});

test('sharing again fills a lost folder anew', async () => {
  const { ann, bob, folder, settle, shown } = await team();
  gone(folder);
  await ann.edit((editor) =>
    [undefined, { connection: 'local', folder }].map((to) => editor.setProfileFolder(ann.team, to)),
  );
  await settle();
  expect(shown(bob)).toHaveLength(2);
});

describe('an object stays as it is on both sides, while the others merge, when its file', () => {
  test.each([
    ['has conflict markers', (text) => `<<<<<<< HEAD\n${text}=======\n${text}>>>>>>> theirs\n`],
    ['from a newer Yonder', (text) => text.replace('"version": 1', '"version": 2')],
    ['is empty', () => ''],
    ['its name must be text', (text) => text.replace('"name": "a"', '"name": 1')],
    ['nested more than 32', (text) => text.replace('"name"', `"x": ${'['.repeat(40)}${']'.repeat(40)}, "name"`)],
    ['filter-a', (text) => text + ' '.repeat(1024 * 1024)],
  ])('%s', async (words, damage) => {
    const { ann, bob, a, b, fileOf, settle, shown } = await team();
    const file = fileOf('filter-a');
    const good = readFileSync(file, 'utf8');
    writeFileSync(file, damage(good));
    await ann.edit((editor) => [a, b].map((id) => editor.updateFilter(id, { strings: ['new'] })));
    for (const person of [ann, bob]) expect(await person.sync()).toEqual([expect.stringContaining(words)]);
    expect(readFileSync(file, 'utf8') === damage(good)).toBe(true);
    expect(shown(bob)).toEqual(['a: /a/*', 'b: new']);
    writeFileSync(file, good);
    await settle();
    expect(shown(bob)).toEqual(['a: new', 'b: new']);
  });
});

test('a damaged file under another name is not taken for a deletion', async () => {
  const { ann, folder, fileOf, shown } = await team();
  gone(fileOf('filter-a'));
  writeTree(folder, { 'objects/renamed.json': '{' });
  expect([(await ann.sync()).length, shown(ann).length]).toEqual([1, 2]);
});

test('a file that is a link is neither read nor written through', async () => {
  const { ann, a, fileOf } = await team();
  const [file, target] = [fileOf('filter-a'), join(scratchFolder('elsewhere'), 'target')];
  renameSync(file, target);
  symlinkSync(target, file);
  await ann.edit((editor) => editor.updateFilter(a, { strings: ['new'] }));
  expect(await ann.sync()).toEqual([expect.stringContaining('is a link')]);
  expect(readFileSync(target, 'utf8')).not.toContain('new');
});

test('the folder cannot take over what belongs to this machine or another profile', async () => {
  const { ann, folder } = await team();
  const mine = await ann.edit((editor) => editor.addConnection({ name: 'db', host: 'db' }));
  const before = ann.inventory.connections;
  const data = { name: 'x', host: 'evil', systemType: 'linux', family: 'files' };
  const files = [
    ...['local', 'ssh-config:web2', mine, '__proto__'].map((id) => objectFile(id, 'yonder.connection', data)),
    ...['default:files', 'private:files:local', `private:files:${mine}`].map((id) =>
      objectFile(id, 'yonder.filterPool', data),
    ),
    objectFile('here', 'yonder.connection', { ...data, systemType: 'local' }),
    objectFile('there', 'yonder.connection', { ...data, systemType: 'org.eclipse.rse.systemtype.LOCAL' }),
    objectFile('option', 'yonder.connection', { ...data, host: '-oProxyCommand=x' }),
  ];
  writeTree(folder, Object.fromEntries(files.map((text, at) => [`objects/${at}.json`, text])));
  expect(await ann.sync()).toEqual(files.map(() => expect.stringContaining('is left out')));
  expect([Object.keys(ann.objects).length, ann.inventory.connections]).toEqual([3, before]);
});

test('an id never becomes a path, and an unknown type is kept untouched', async () => {
  const { ann, bob, folder, settle } = await team();
  const object = { type: '../acme', data: { name: '../../x', order: 1 }, extra: true };
  await ann.edit((editor) => editor.putObject('../../escape', object, ann.team));
  await settle();
  expect(bob.objects['../../escape']).toEqual(object);
  expect(Object.keys(filesIn(join(folder, '..')))[0]).toMatch(/^profile\/objects\/acme-x\.\w{10}\.json$/);
});

test('two files with one id are both left alone', async () => {
  const { ann, folder, fileOf, shown } = await team();
  writeTree(folder, { 'objects/copy.json': readFileSync(fileOf('filter-a'), 'utf8').replace('/a/*', 'other') });
  expect([await ann.sync(), shown(ann)[0]]).toEqual([[expect.stringContaining('has the same id')], 'a: /a/*']);
});

test('a folder past the size limit is refused before it is read', async () => {
  const files = new LocalProvider();
  const { ann, folder } = await team(undefined, files);
  for (let at = 0; at < 25; at++) writeTree(folder, { [`objects/${at}.json`]: Buffer.alloc(1024 * 1024) });
  const read = vi.spyOn(files, 'readFile');
  expect([await ann.sync(), read.mock.calls.length]).toEqual([[expect.stringContaining('more than 24 MiB')], 1]);
});

test('the old lock of another machine is cleared', async () => {
  const { ann, pool, folder, settle } = await team();
  const lock = '.yonder.00000000-1-abc.lock';
  utimesSync(join(writeTree(folder, { [lock]: '' }), lock), 0, 0);
  await ann.edit((editor) => editor.renamePool(pool, 'New'));
  await settle();
  expect(readdirSync(folder)).not.toContain(lock);
});

test('a link that is lost in the middle of writing loses nothing', async () => {
  const files = new LocalProvider();
  const { ann, bob, pool, settle } = await team(undefined, files);
  await ann.edit((editor) => [...'cdef'].map((name) => editor.addFilter(pool, filter(name))));
  const write = files.writeFile.bind(files);
  const failing = vi.spyOn(files, 'writeFile').mockImplementation(async (path, ...rest) => {
    if (!path.includes('filter-d')) await write(path, ...rest);
    if (/filter-[de]/.test(path)) throw new YonderError('disconnected', 'The link is lost.');
  });
  expect(await ann.sync()).toEqual(['The link is lost.']);
  failing.mockRestore();
  await settle();
  expect(names(bob.inventory.filtersIn(pool))).toEqual([...'abcdef']);
});

test('a store that cannot be written shares nothing', async () => {
  const { ann, pool, folder } = await team();
  await ann.edit((editor) => editor.removePool(pool));
  const file = join(ann.dataFolder, 'store.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"version": 1', '"version": 2'));
  expect([await ann.sync(), readdirSync(join(folder, 'objects')).length]).toEqual([
    [expect.stringContaining('newer')],
    3,
  ]);
});
