import { createHash } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { YonderError } from '../../app/errors';
import type { SecretStore } from '../connectors/ssh/secrets';

const VERSION = 1;

export interface Cipher {
  readonly available: boolean;
  encrypt(secret: string): Buffer;
  decrypt(sealed: Buffer): string;
}

/** One small file for each secret, so that two windows never undo each other's. One that can't be read is asked for again. */
export function secretFiles(dataFolder: string, cipher: Cipher): SecretStore {
  const folder = join(dataFolder, 'secrets');
  const fileOf = (key: string): string => join(folder, `${createHash('sha256').update(key).digest('hex')}.json`);
  return {
    get available(): boolean {
      return cipher.available;
    },
    async get(key) {
      try {
        const { version, sealed } = JSON.parse(await readFile(fileOf(key), 'utf8'));
        return version === VERSION ? cipher.decrypt(Buffer.from(sealed, 'base64')) : undefined;
      } catch {
        return undefined;
      }
    },
    async set(key, secret) {
      if (!cipher.available) throw new YonderError('unsupported', 'This system has no key store.');
      await mkdir(folder, { recursive: true, mode: 0o700 });
      const sealed = cipher.encrypt(secret).toString('base64');
      await writeFileAtomic(fileOf(key), JSON.stringify({ version: VERSION, sealed }), { mode: 0o600 });
    },
    delete: (key) => rm(fileOf(key), { force: true }),
  };
}
