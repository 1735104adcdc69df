import { createCipheriv, createDecipheriv } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { secretFiles } from './secret-file';

function cipherWith(byte, available = true) {
  const [key, iv] = [Buffer.alloc(32, byte), Buffer.alloc(16)];
  const through = (stream, data) => Buffer.concat([stream.update(data), stream.final()]);
  return {
    available,
    encrypt: (secret) => through(createCipheriv('aes-256-cbc', key, iv), secret),
    decrypt: (sealed) => through(createDecipheriv('aes-256-cbc', key, iv), sealed).toString(),
  };
}

test('a secret is kept sealed and private, in format 1, until it is deleted', async () => {
  const folder = scratchFolder('secrets');
  await secretFiles(folder, cipherWith(1)).set('me@web1', 'open sesame');
  const file = join(folder, 'secrets', readdirSync(join(folder, 'secrets'))[0]);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual({
    version: 1,
    sealed: cipherWith(1).encrypt('open sesame').toString('base64'),
  });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const secrets = secretFiles(folder, cipherWith(1));
  expect(await secrets.get('me@web1')).toBe('open sesame');
  expect(await secretFiles(folder, cipherWith(2)).get('me@web1')).toBeUndefined();
  await secrets.delete('me@web1');
  expect(await secrets.get('me@web1')).toBeUndefined();
});

test('without a key store nothing is written', async () => {
  const folder = scratchFolder('secrets');
  await expect(secretFiles(folder, cipherWith(1, false)).set('a', 'b')).rejects.toMatchObject({ code: 'unsupported' });
  expect(readdirSync(folder)).toEqual([]);
});
