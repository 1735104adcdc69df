import { randomBytes } from 'node:crypto';
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { YonderError } from '../../app/errors';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { fillFolder } from '../connectors/testing/folders';
import { hashOf, Rig, request, snapshot } from './testing/rig';

const LARGE = randomBytes(3_000_000);
let root: string;
let rig: Rig;

beforeEach(async () => {
  root = scratchFolder('queue');
  rig = await new Rig().open();
  return () => rig.queue.close();
});

const copy = (onClash?: Parameters<typeof request>[3], kind: 'copy' | 'move' = 'copy') =>
  request(kind, `local:${root}/from`, `local:${root}/to`, onClash);
const parts = () => readdirSync(root).filter((name) => name.endsWith('.part'));

/** A transfer of `from` that has begun, and is too slow to end. */
async function begin(kind: 'copy' | 'move' = 'copy'): Promise<string> {
  writeTree(root, { from: LARGE, to: 'old' });
  rig.queue.setLimit(200_000);
  const id = await rig.queue.add(copy('replace', kind));
  await rig.until(id, ({ bytesDone }) => bytesDone > 0);
  return id;
}

describe('a clash', () => {
  beforeEach(() => {
    writeTree(root, {
      'from/a.tar.gz': 'new',
      'from/b': 'new',
      'from/b (2)': 'two',
      'to/a.tar.gz': 'older',
      'to/b': 'later',
    });
    utimesSync(`${root}/to/a.tar.gz`, 1e9, 1e9);
    utimesSync(`${root}/to/b`, 4e9, 4e9);
  });

  it.each([
    ['replace', { 'a.tar.gz': 'new', b: 'new' }, 0],
    ['skip', { 'a.tar.gz': 'older', b: 'later' }, 2],
    ['newer', { 'a.tar.gz': 'new', b: 'later' }, 1],
    ['keep-both', { 'a.tar.gz': 'older', 'a (2).tar.gz': 'new', b: 'later', 'b (3)': 'new' }, 0],
  ])('is asked once if %s is chosen for all, and a move keeps what it skips', async (choice, wanted, skipped) => {
    rig.ui.form.mockResolvedValue({ choice, all: true });
    expect(await rig.run(copy('ask', 'move'))).toMatchObject({ status: 'done', filesSkipped: skipped });
    expect(snapshot(`${root}/to`)).toEqual({ ...wanted, 'b (2)': 'two' });
    expect(existsSync(`${root}/from`) ? readdirSync(`${root}/from`).length : 0).toBe(skipped);
    expect(rig.ui.form).toHaveBeenCalledTimes(1);
  });

  it('shows both sides, and cancelling it cancels the transfer', async () => {
    rig.ui.form.mockResolvedValue(undefined);
    const transfer = await rig.run(request('copy', `local:${root}/from/a.tar.gz`, `local:${root}/to/a.tar.gz`, 'ask'));
    expect(transfer).toMatchObject({ status: 'cancelled', title: 'a.tar.gz', problems: [] });
    expect(rig.ui.form.mock.calls[0][0]).toMatchObject({
      title: '"a.tar.gz" already exists',
      facts: [
        { label: 'In', value: `${root}/to` },
        { label: 'Existing', value: expect.stringMatching(/^5 B, 2001-09-0/) },
        { label: 'New', value: expect.stringMatching(/^3 B, /) },
      ],
    });
    expect(readFileSync(`${root}/to/a.tar.gz`, 'utf8')).toBe('older');
  });

  it('duplicates a folder beside itself', async () => {
    await rig.run(request('copy', `local:${root}/from`, `local:${root}/from`, 'keep-both'));
    expect(snapshot(`${root}/from (2)`)).toEqual(snapshot(`${root}/from`));
  });

  it('never lets one source of a move replace another', async () => {
    const items = ['from/b', 'to/b'].flatMap(
      (path) => request('move', `local:${root}/${path}`, `local:${root}/b`).items,
    );
    expect((await rig.run({ kind: 'move', onClash: 'replace', items })).problems).toEqual([
      expect.stringContaining('another source'),
    ]);
    expect(snapshot(root)).toMatchObject({ b: 'new', 'to/b': 'later' });
  });
});

describe('an interrupted transfer', () => {
  it('leaves the old file whole, comes back paused, and goes on in its partial file', async () => {
    const id = await begin();
    await rig.queue.close();
    expect(snapshot(root).to).toBe('old');
    const { ino } = statSync(join(root, parts()[0]));
    await rig.open();
    expect(rig.queue.state).toMatchObject({
      transfers: [{ id, status: 'paused', bytesTotal: LARGE.length }],
      bytesPerSecondLimit: 200_000,
    });
    rig.queue.setLimit(undefined);
    rig.queue.resume(id);
    expect(await rig.ended(id)).toMatchObject({ status: 'done', bytesDone: LARGE.length });
    expect(snapshot(root)).toEqual({ from: hashOf(LARGE), to: hashOf(LARGE) });
    expect(statSync(`${root}/to`).ino).toBe(ino);
    await rig.queue.close();
    expect(readdirSync(`${rig.dataFolder}/transfers`)).toEqual(['settings.json']);
  });

  it.each([
    ['the source has changed', () => writeFileSync(`${root}/from`, randomBytes(LARGE.length))],
    ['the partial file was damaged', () => writeFileSync(join(root, parts()[0]), 'damage', { flag: 'r+' })],
    [
      'the partial file has a hole after what was confirmed',
      () => appendFileSync(join(root, parts()[0]), Buffer.alloc(500_000)),
    ],
  ])('ends with the right bytes though %s', async (_, change) => {
    const id = await begin();
    await rig.queue.close();
    change();
    await rig.open();
    rig.queue.setLimit(undefined);
    rig.queue.resume(id);
    await rig.ended(id);
    const from = hashOf(readFileSync(`${root}/from`));
    expect(snapshot(root)).toEqual({ from, to: from });
  });

  it('removes its partial file when it is cancelled, and can be tried again', async () => {
    const id = await begin();
    rig.queue.pause(id);
    rig.queue.cancel(id);
    await vi.waitFor(() => expect(snapshot(root)).toEqual({ from: hashOf(LARGE), to: 'old' }), 10_000);
    rig.queue.setLimit(undefined);
    rig.queue.retry(id);
    expect((await rig.ended(id)).status).toBe('done');
    expect(snapshot(root).to).toBe(hashOf(LARGE));
    rig.queue.clearFinished();
    expect(rig.queue.state.transfers).toEqual([]);
  });

  it('belongs to one window at a time', async () => {
    await begin();
    const second = await new Rig({}, rig.dataFolder).open();
    expect(second.queue.state.transfers).toEqual([]);
    await second.queue.close();
  });

  it('waits for a lost link, and fails with the reason if the login is then refused', async () => {
    const id = await begin();
    const errors = (['disconnected', 'unreachable', 'login-failed'] as const).map(
      (code) => new YonderError(code, `${code}.`),
    );
    rig.connect = () => Promise.reject(errors.shift());
    rig.queue.pause(id);
    rig.queue.resume(id);
    await rig.until(id, ({ status }) => status === 'waiting');
    expect(await rig.ended(id)).toMatchObject({ status: 'failed', problems: ['login-failed.'] });
    expect(parts()).toHaveLength(1);
    rig.connect = async () => {};
    rig.queue.clearFinished();
    await rig.queue.close();
    expect(parts()).toEqual([]);
  });

  it('is read from format 1, and one from a newer format is left alone', async () => {
    const data = scratchFolder('data');
    cpSync(join(__dirname, 'fixtures/format-1'), data, { recursive: true });
    const folder = `${data}/transfers/0mjf00000-0123abcd`;
    for (const name of readdirSync(folder))
      writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replaceAll('ROOT', root));
    const newer = { '0mjf00001-0123abcd/progress.json': '{"version":2}' };
    writeTree(`${data}/transfers`, newer);
    const large = LARGE.subarray(0, 100_000);
    writeTree(root, {
      'from/done': 'same',
      'to/done': 'kept',
      'from/large': large,
      'to/.yonder-0123456789ab.part': large.subarray(0, 60_000),
      'from/x': 'new',
      'to/x': 'old',
    });
    for (const name of ['from/done', 'to/done', 'from/large']) utimesSync(join(root, name), 1e9, 1e9);
    const { ino } = statSync(`${root}/to/.yonder-0123456789ab.part`);
    rig = await new Rig({}, data).open();
    expect(rig.queue.state).toMatchObject({
      transfers: [{ status: 'paused', bytesDone: 60_004, bytesPerSecond: 0 }],
      bytesPerSecondLimit: 50_000_000,
    });
    rig.queue.resume('0mjf00000-0123abcd');
    expect(await rig.ended('0mjf00000-0123abcd')).toMatchObject({ status: 'done', filesDone: 3 });
    expect(snapshot(`${root}/to`)).toEqual({ done: 'kept', large: hashOf(large), x: 'old', 'x (2)': 'new' });
    expect(statSync(`${root}/to/large`).ino).toBe(ino);
    expect(snapshot(`${data}/transfers`)).toMatchObject(newer);
  });
});

describe('a live source', () => {
  it.each([
    ['is rewritten', () => writeFileSync(`${root}/from`, randomBytes(LARGE.length))],
    ['shrinks', () => writeFileSync(`${root}/from`, LARGE.subarray(0, 1000))],
    ['grows', () => appendFileSync(`${root}/from`, 'more')],
  ])('is copied again if it %s', async (_, change) => {
    const id = await begin();
    change();
    rig.queue.setLimit(undefined);
    expect((await rig.ended(id)).problems).toEqual([]);
    const from = hashOf(readFileSync(`${root}/from`));
    expect(snapshot(root)).toEqual({ from, to: from });
  });
});

it('tells the views of thousands of files in a few events (F26, F28)', async () => {
  fillFolder(`${root}/from`, 3000);
  expect(await rig.run(copy())).toMatchObject({ status: 'done', filesDone: 3000 });
  expect(rig.published.length).toBeLessThan(100);
  await rig.run(request('move', `local:${root}/to`, `local:${root}/moved`));
  expect(rig.published).toEqual(
    expect.arrayContaining([
      { kind: 'deleted', absoluteName: `${root}/to`, parent: root },
      { kind: 'created', absoluteName: `${root}/moved`, parent: root },
    ]),
  );
});

it('refuses a missing source, a plan that leaves its folder, and a limit of nothing', async () => {
  await expect(rig.queue.add(copy())).rejects.toMatchObject({ code: 'not-found' });
  const [{ source, target }] = copy().items;
  const steps = [{ action: 'delete', path: 'a/../../b', type: 'file', size: 0 } as const];
  const plan = { source, target, delete: true, exclude: [], steps, problems: [] };
  await expect(rig.queue.add({ kind: 'sync', plan })).rejects.toThrow('not a path inside');
  expect(() => rig.queue.setLimit(0)).toThrow('at least 1 byte');
  expect(rig.queue.state.transfers).toEqual([]);
});
