import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { delay } from '../../app/abort';
import { isRoot } from '../../e2e/hosts/account';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { Store } from './store';

const writer = join(scratchFolder('writer'), 'writer.cjs');

beforeAll(() => {
  buildSync({
    entryPoints: [join(__dirname, 'testing/writer.ts')],
    outfile: writer,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
  });
});

function start(folder, name, count, { before = '', uid = undefined } = {}) {
  const line = [`${before} exec "$@"`, 'sh', process.execPath, writer, folder, name, String(count)];
  const child = spawn('/bin/sh', ['-c', ...line], { stdio: ['ignore', 'pipe', 'inherit'], uid });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  const ended = once(child, 'close').then(() => output.trim().split('\n'));
  return { child, ended, started: once(child.stdout, 'data') };
}

const locksIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.lock'));

async function contentOf(folder) {
  const { problems, workspace } = await Store.open(folder);
  const { total, ...others } = workspace.profiles[0].objects;
  expect(problems).toEqual([]);
  expect(Object.keys(others)).toHaveLength(Number(total.data.value));
  return Object.keys(others);
}

test('six processes that write at once lose nothing', async () => {
  const folder = scratchFolder('data');
  const outputs = await Promise.all([...'abcdef'].map((name) => start(folder, name, 15).ended));
  expect(outputs.map((lines) => lines.at(-1))).toEqual(Array(6).fill('15'));
  expect(await contentOf(folder)).toHaveLength(90);
  expect(locksIn(folder)).toEqual([]);
});

test('kill -9 at random moments leaves a whole state with all that was confirmed, and no lock in the way', async () => {
  const folder = scratchFolder('data');
  const killed = async (name) => {
    const { child, started, ended } = start(folder, name, 10_000);
    await started;
    await delay(Math.random() * 40);
    child.kill('SIGKILL');
    return (await ended).map((number) => `${name}-${number}`);
  };
  for (let round = 0; round < 10; round++) {
    const confirmed = await Promise.all([killed(`a${round}`), killed(`b${round}`)]);
    expect(await contentOf(folder)).toEqual(expect.arrayContaining(confirmed.flat()));
  }
  await start(folder, 'last', 1).ended;
  expect(readdirSync(folder).sort()).toEqual(['store.backup.json', 'store.json']);
});

test('the lock of a killed process is cleared however fresh it is', async () => {
  const folder = scratchFolder('data');
  const { child, started, ended } = start(folder, 'a', 'hang');
  await started;
  child.kill('SIGKILL');
  await ended;
  const lock = join(folder, locksIn(folder)[0]);
  const keepFresh = setInterval(() => locksIn(folder).length > 0 && touch(lock, new Date()), 100);
  onTestFinished(() => clearInterval(keepFresh));
  expect(await start(folder, 'b', 1).ended).toEqual(['1']);
});

function touch(path, time) {
  try {
    utimesSync(path, time, time);
  } catch {
    // It has just been cleared.
  }
}

test('a process that was stopped with the lock loses it, and cannot overwrite what came after', async () => {
  const folder = scratchFolder('data');
  const { child, started, ended } = start(folder, 'late', 'hang');
  await started;
  touch(join(folder, locksIn(folder)[0]), new Date(Date.now() - 60_000));
  await start(folder, 'b', 1).ended;
  child.kill('SIGCONT');
  expect((await ended)[1]).toMatch(/^conflict: .* nothing was changed/);
  expect(await contentOf(folder)).toEqual(['b-1']);
  expect(readFileSync(join(folder, 'store.backup.json'), 'utf8')).not.toContain('late');
});

test('a write that the system cuts short leaves the old state', async () => {
  const folder = scratchFolder('data');
  const lines = await start(folder, 'a', 100, { before: 'ulimit -f 20;' }).ended;
  expect(lines.at(-1)).toMatch(/^no-space: Cannot save .*store\.json/);
  expect(await contentOf(folder)).toHaveLength(lines.length - 1);
  expect(readdirSync(folder).sort()).toEqual(['store.backup.json', 'store.json']);
});

test('a read-only folder opens, and a change says why it is not saved', async () => {
  const folder = scratchFolder('data');
  await start(folder, 'a', 1).ended;
  chmodSync(join(folder, 'store.json'), 0o444);
  chmodSync(folder, 0o555);
  const uid = isRoot ? 65534 : undefined;
  expect(await start(folder, 'b', 0, { uid }).ended).toEqual(['']);
  expect(await start(folder, 'b', 1, { uid }).ended).toEqual([
    `denied: Cannot save ${join(folder, 'store.json')}: permission is denied.`,
  ]);
});
