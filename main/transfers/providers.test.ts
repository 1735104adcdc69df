import { randomBytes } from 'node:crypto';
import { appendFileSync, chmodSync, readFileSync, renameSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, it } from 'vitest';
import type { FileProvider } from '../../app/api';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import type { FileSystem } from '../connectors/files/file-system';
import { LocalProvider } from '../connectors/local/local-provider';
import { LocalSystem } from '../connectors/local/local-system';
import { measure, removeAll } from './operations';
import { hashOf, Rig, request, snapshot } from './testing/rig';

const LARGE = randomBytes(9_000_000);
const local = new LocalProvider();
const REQUIRED = ['home', 'roots', 'list', 'stat', 'readFile', 'writeFile', 'makeFolder', 'rename', 'remove'] as const;
const plain = Object.fromEntries(REQUIRED.map((name) => [name, local[name].bind(local)])) as unknown as FileProvider;
const capable: FileProvider = {
  ...plain,
  readRange: async (path, start, length) => readFileSync(path).subarray(start, start + length),
  appendFile: async (path, content) => appendFileSync(path, content),
  replace: async (from, to) => renameSync(from, to),
  makeLink: async (path, pointsTo) => symlinkSync(pointsTo, path),
  async setAttributes(path, { mode, modified }) {
    if (mode !== undefined) chmodSync(path, mode);
    if (modified !== undefined) utimesSync(path, new Date(), new Date(modified));
  },
};

/** This machine's files, with some system calls changed. */
function odd(change: (real: FileSystem) => Partial<FileSystem>): FileProvider {
  const system = Object.assign(new LocalSystem(), change(new LocalSystem()));
  return Object.assign(new LocalProvider(), { system: async () => system });
}

let root: string;
let rig: Rig;

beforeEach(async () => {
  root = scratchFolder('providers');
  rig = await new Rig({ plain, capable }).open();
  return () => rig.queue.close();
});

it('keeps everything through a plug-in that has every capability', async () => {
  writeTree(root, { 'from/sub/large': LARGE, 'from/empty': '', 'from/small': 's' });
  symlinkSync('sub', `${root}/from/link`);
  chmodSync(`${root}/from/small`, 0o751);
  for (const [source, target] of [
    [`local:${root}/from`, `capable:${root}/up`],
    [`local:${root}/from`, `capable:${root}/up`],
  ]) {
    expect((await rig.run(request('copy', source, target))).problems).toEqual([]);
  }
  expect((await rig.run(request('move', `capable:${root}/up`, `local:${root}/down`))).problems).toEqual([]);
  expect(snapshot(`${root}/down`, true)).toEqual(snapshot(`${root}/from`, true));
  expect(rig.ui.confirm).not.toHaveBeenCalled();
});

it('falls back for a plug-in that has none', async () => {
  writeTree(root, { 'from/large': LARGE, 'from/empty': '', 'from/taken': 'new', 'up/taken': 'old' });
  symlinkSync('large', `${root}/from/link`);
  rig.ui.confirm.mockResolvedValue(true);
  const { problems } = await rig.run(request('copy', `local:${root}/from`, `plain:${root}/up`));
  expect(problems).toEqual([expect.stringMatching(/link": the system does not support that/)]);
  expect(rig.ui.confirm).toHaveBeenCalledTimes(1);
  await rig.run(request('copy', `plain:${root}/up`, `local:${root}/down`));
  expect(snapshot(`${root}/down`)).toEqual({ large: hashOf(LARGE), empty: '', taken: 'new' });
  expect(await measure(plain, [`${root}/from`])).toMatchObject({ files: 3, links: 1, folders: 1 });
  await removeAll(plain, [`${root}/from`, `${root}/up`, `${root}/down`]);
  expect(snapshot(root)).toEqual({});
});

it('writes nothing outside the target, whatever names a host sends', async () => {
  writeTree(root, { 'from/good': 'g', 'from/sub/in': 'i', 'to/': '', 'outside/': '' });
  symlinkSync(`${root}/outside`, `${root}/from/link`);
  rig.providers.liar = {
    ...plain,
    async *list(path) {
      for await (const batch of plain.list(path)) {
        const folder = batch.find(({ name }) => name === 'sub');
        yield folder
          ? [...batch, ...['..', '../outside', '/', '', 'link'].map((name) => ({ ...folder, name }))]
          : batch;
      }
    },
  };
  await rig.run(request('copy', `liar:${root}/from`, `local:${root}/to/copy`));
  expect(snapshot(`${root}/outside`)).toEqual({});
  expect(Object.keys(snapshot(`${root}/to`)).filter((path) => !path.startsWith('copy'))).toEqual([]);
  expect(snapshot(`${root}/to/copy`)).toMatchObject({ good: 'g', 'sub/in': 'i' });
});

it('reports the names that Windows cannot hold', async () => {
  rig.providers.windows = odd((real) => ({ traits: async () => ({ ...(await real.traits()), windows: true }) }));
  writeTree(root, { 'from/a:b': '', 'from/NUL.txt': '', 'from/..\\up/in': '', 'from/fine': 'f' });
  const { problems } = await rig.run(request('copy', `local:${root}/from`, `windows:${root}/to`));
  expect(problems).toEqual(Array(3).fill(expect.stringMatching(/windows/i)));
  expect(snapshot(`${root}/to`)).toEqual({ fine: 'f' });
});

it('loses neither of two names that the target takes for one', async () => {
  const lower = (path: string) => root + path.slice(root.length).toLowerCase();
  rig.providers.folding = odd((real) => ({
    lstat: (path) => real.lstat(lower(path)),
    place: (from, to) => real.place(from, lower(to)),
    replace: (from, to) => real.replace(from, lower(to)),
  }));
  writeTree(root, { 'from/a': 'lower', 'from/A': 'upper', 'from/B': 'new', 'to/b': 'old' });
  const { problems } = await rig.run(request('move', `local:${root}/from`, `folding:${root}/to`));
  expect(problems).toEqual([expect.stringContaining('does not tell from it')]);
  expect(Object.values(snapshot(root)).sort()).toEqual(['folder', 'folder', 'lower', 'new', 'upper']);
});

it.each([10, 100_000])('copies a log of %i bytes that keeps growing, and a move keeps it', async (size) => {
  rig.providers.busy = odd((real) => ({
    open(path, how, mode) {
      if (how === 'read') appendFileSync(path, 'line\n');
      return real.open(path, how, mode);
    },
  }));
  writeFileSync(`${root}/log`, LARGE.subarray(0, size));
  const { problems } = await rig.run(request('move', `busy:${root}/log`, `local:${root}/copy`));
  expect(problems).toEqual([expect.stringContaining('changed after it was copied, so it was kept')]);
  expect(readFileSync(`${root}/copy`).equals(readFileSync(`${root}/log`).subarray(0, size + 5))).toBe(true);
});

it('keeps the source of a move if the target drops bytes without a word', async () => {
  rig.providers.lossy = odd((real) => ({
    open: async (path, how, mode) => Object.assign(await real.open(path, how, mode), { write: async () => {} }),
  }));
  writeTree(root, { from: 'precious', to: 'old' });
  const { problems } = await rig.run(request('move', `local:${root}/from`, `lossy:${root}/to`));
  expect(problems).toEqual([expect.stringContaining('0 bytes arrived in place of 8')]);
  expect(snapshot(root)).toEqual({ from: 'precious', to: 'old' });
});

it('copes with a system that gives 1,000 bytes a read', async () => {
  rig.providers.stingy = odd((real) => ({
    async open(path, how, mode) {
      const file = await real.open(path, how, mode);
      const read = file.read.bind(file);
      return Object.assign(file, {
        read: (position: number, length: number) => read(position, Math.min(length, 1000)),
      });
    },
  }));
  writeTree(
    root,
    Object.fromEntries([1000, 1001, 20_000, 1_500_000].map((size) => [`from/${size}`, LARGE.subarray(0, size)])),
  );
  expect((await rig.run(request('copy', `stingy:${root}/from`, `local:${root}/to`))).problems).toEqual([]);
  expect(snapshot(`${root}/to`)).toEqual(snapshot(`${root}/from`));
});
