import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { draftSchema } from '../../app/contract/editor';
import type { Draft } from '../../app/editor/model';
import { ignore } from '../connectors/files/refusal';
import type { SecretStore } from '../connectors/ssh/secrets';

const VERSION = 1;
const CIPHER = 'aes-256-gcm';
const KEY_NAME = 'editor-drafts';
const FILE_NAME = /^([0-9a-f]{32})\.json$/;
const IV = 12;
const TAG = 16;

function seal(text: string, key: Buffer): string {
  const iv = randomBytes(IV);
  const cipher = createCipheriv(CIPHER, key, iv);
  return Buffer.concat([iv, cipher.update(text), cipher.final(), cipher.getAuthTag()]).toString('base64');
}

function unseal(sealed: string, key: Buffer): string {
  const bytes = Buffer.from(sealed, 'base64');
  const cipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV)).setAuthTag(bytes.subarray(-TAG));
  return Buffer.concat([cipher.update(bytes.subarray(IV, -TAG)), cipher.final()]).toString();
}

/** Unsaved text, one file each. A file that can't be read, or is of a newer version, is left as it is. */
export class Drafts {
  /** Those that are not on disk. They outlast the window, but not the host. */
  readonly unkept = new Map<string, Draft>();
  /** Where each belongs that a window has, by its id. */
  readonly places = new Map<string, Draft['place']>();
  private readonly folder: string;
  private last: Promise<unknown> = Promise.resolve();
  private key?: string;

  constructor(
    dataFolder: string,
    private readonly secrets?: SecretStore,
  ) {
    this.folder = join(dataFolder, 'drafts');
  }

  list(): Promise<{ id: string; draft: Draft }[]> {
    return this.inTurn(async () => {
      const found = new Map<string, Draft>();
      for (const name of await readdir(this.folder).catch(() => [])) {
        const [, id] = FILE_NAME.exec(name) ?? [];
        const draft = id && (await this.read(id).catch(ignore));
        if (id && draft) found.set(id, draft);
      }
      for (const [id, { place }] of found) this.places.set(id, place);
      return [...new Map([...found, ...this.unkept])].map(([id, draft]) => ({ id, draft }));
    });
  }

  /** Answers whether it is on disk. Without a key store, a secret one is not. */
  keep(id: string, draft: Draft): Promise<boolean> {
    this.places.set(id, draft.place);
    return this.inTurn(async () => {
      let isKept = false;
      try {
        isKept = await this.write(id, draft);
        return isKept;
      } finally {
        if (isKept) this.unkept.delete(id);
        else this.unkept.set(id, draft);
      }
    });
  }

  forget(id: string): Promise<void> {
    this.places.delete(id);
    return this.inTurn(() => {
      this.unkept.delete(id);
      return rm(this.fileOf(id), { force: true });
    });
  }

  async settle(): Promise<void> {
    await this.last;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.catch(ignore);
    return done;
  }

  private fileOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }

  private async read(id: string): Promise<Draft | undefined> {
    const { version, sealed, draft } = JSON.parse(await readFile(this.fileOf(id), 'utf8'));
    if (version !== VERSION) return undefined;
    const key = sealed && (await this.findKey(false));
    return draftSchema.parse(key ? JSON.parse(unseal(sealed, key)) : draft);
  }

  private async write(id: string, draft: Draft): Promise<boolean> {
    const key = await this.findKey(true);
    if (!key && draft.secret) return rm(this.fileOf(id), { force: true }).then(() => false);
    const stored = key ? { sealed: seal(JSON.stringify(draft), key) } : { draft };
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await writeFileAtomic(this.fileOf(id), JSON.stringify({ version: VERSION, ...stored }), { mode: 0o600 });
    return true;
  }

  private async findKey(create: boolean): Promise<Buffer | undefined> {
    if (!this.secrets?.available) return undefined;
    this.key ??= await this.secrets.get(KEY_NAME);
    if (!this.key && create) {
      const key = randomBytes(32).toString('base64');
      await this.secrets.set(KEY_NAME, key);
      this.key = key;
    }
    return this.key ? Buffer.from(this.key, 'base64') : undefined;
  }
}
