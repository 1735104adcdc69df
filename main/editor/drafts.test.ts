import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Drafts } from './drafts';

const id = 'a'.repeat(32);
const place = { connection: 'web1', path: '/etc/app.conf' };
const draft = {
  place,
  asRoot: false,
  text: 'hunter2\udce9\r\n',
  encoding: 'utf-8',
  bom: false,
  revision: 'r',
  secret: false,
};
const secret = { ...draft, secret: true };

function keyStore() {
  const kept = new Map<string, string>();
  return {
    available: true,
    get: async (name: string) => kept.get(name),
    set: async (name: string, value: string) => void kept.set(name, value),
    delete: async (name: string) => void kept.delete(name),
  };
}

test('the last draft outlasts a restart, for its owner alone, until it is forgotten', async () => {
  const data = scratchFolder('data');
  const drafts = new Drafts(data);
  await Promise.all([drafts.keep(id, { ...draft, text: 'x'.repeat(1e6) }), drafts.keep(id, draft)]);
  expect(statSync(join(data, 'drafts', `${id}.json`)).mode & 0o777).toBe(0o600);
  expect(await new Drafts(data).list()).toEqual([{ id, draft }]);
  await drafts.forget(id);
  expect(readdirSync(join(data, 'drafts'))).toEqual([]);
});

test('with a key store a draft is sealed, and only that key opens it', async () => {
  const [data, secrets] = [scratchFolder('data'), keyStore()];
  expect(await new Drafts(data, secrets).keep(id, secret)).toBe(true);
  const { sealed, ...rest } = JSON.parse(readFileSync(join(data, 'drafts', `${id}.json`), 'utf8'));
  expect(rest).toEqual({ version: 1 });
  expect(Buffer.from(sealed, 'base64').includes('hunter2')).toBe(false);
  expect(await new Drafts(data).list()).toEqual([]);
  expect(await new Drafts(data, keyStore()).list()).toEqual([]);
  expect(await new Drafts(data, secrets).list()).toEqual([{ id, draft: secret }]);
});

test('without one, a secret draft stays in memory', async () => {
  const data = scratchFolder('data');
  const drafts = new Drafts(data);
  await drafts.keep(id, draft);
  expect(await drafts.keep(id, secret)).toBe(false);
  expect(readdirSync(join(data, 'drafts'))).toEqual([]);
  expect(await drafts.list()).toEqual([{ id, draft: secret }]);
});

test('version 1 is read, and newer and damaged files are left alone', async () => {
  const data = writeTree(scratchFolder('data'), {
    [`drafts/${id}.json`]: JSON.stringify({ version: 1, draft }),
    [`drafts/${'b'.repeat(32)}.json`]: JSON.stringify({ version: 2, draft }),
    [`drafts/${'c'.repeat(32)}.json`]: '{"version": 1, "dra',
  });
  expect(await new Drafts(data).list()).toEqual([{ id, draft }]);
  expect(readdirSync(join(data, 'drafts'))).toHaveLength(3);
});
