import type { FileProvider } from '../../app/api/types/files';
import { hasCode } from '../../app/errors';
import { tooLarge } from '../connectors/files/read-file';
import { Refusal } from '../connectors/files/refusal';
import type { Access, Storage } from './storage';

const LARGEST_WHOLE_FILE = 256 * 1024 * 1024;

/** For a plug-in's provider. What `readRange` and `appendFile` cannot do is done on a copy in memory. */
class ProviderStorage implements Storage {
  /** The file as it was last read whole, and the size and time that it had before. */
  private fetched?: { stamp: string; bytes: Promise<Uint8Array> };
  /** Changes that are not stored yet. Past `size` the buffer holds NULs. */
  private draft?: { buffer: Buffer; size: number };

  constructor(
    private readonly provider: FileProvider,
    private readonly path: string,
    private readonly options: { signal?: AbortSignal },
  ) {}

  async stat(): ReturnType<Storage['stat']> {
    return this.draft ? { size: this.draft.size, modified: Date.now() } : this.provider.stat(this.path, this.options);
  }

  async read(position: number, length: number): Promise<Uint8Array> {
    const { provider, path, options, draft } = this;
    if (!draft && provider.readRange) return provider.readRange(path, position, length, options);
    const whole = draft ? draft.buffer.subarray(0, draft.size) : await this.whole();
    return Buffer.from(whole.subarray(position, position + length));
  }

  async write(position: number, bytes: Uint8Array): Promise<void> {
    if (!this.draft && this.provider.appendFile && position === (await this.stat()).size) {
      return this.provider.appendFile(this.path, bytes, this.options);
    }
    const draft = await this.draftWithRoom(position + bytes.length);
    draft.buffer.set(bytes, position);
    draft.size = Math.max(draft.size, position + bytes.length);
  }

  async truncate(size: number): Promise<void> {
    if (size === 0) this.draft = { buffer: Buffer.alloc(0), size };
    const draft = await this.draftWithRoom(size);
    draft.buffer.fill(0, size);
    draft.size = size;
  }

  async flush(): Promise<void> {
    if (!this.draft) return;
    // Without the signal, as what was written before a cancel is still to be kept.
    await this.provider.writeFile(this.path, this.draft.buffer.subarray(0, this.draft.size));
    this.draft = undefined;
    this.fetched = undefined;
  }

  async close(): Promise<void> {
    await this.flush();
    this.fetched = undefined;
  }

  private async whole(): Promise<Uint8Array> {
    const { size, modified } = await this.stat();
    if (size > LARGEST_WHOLE_FILE) throw tooLarge(LARGEST_WHOLE_FILE);
    const stamp = `${size} ${modified}`;
    if (this.fetched?.stamp !== stamp) {
      this.fetched = {
        stamp,
        bytes: this.provider.readFile(this.path, { ...this.options, limit: LARGEST_WHOLE_FILE }),
      };
    }
    return this.fetched.bytes.catch((error: unknown) => {
      this.fetched = undefined;
      throw error;
    });
  }

  private async draftWithRoom(room: number): Promise<{ buffer: Buffer; size: number }> {
    if (room > LARGEST_WHOLE_FILE) throw tooLarge(LARGEST_WHOLE_FILE);
    if (!this.draft) {
      const buffer = Buffer.from(await this.whole());
      this.draft = { buffer, size: buffer.length };
    }
    const { draft } = this;
    if (room > draft.buffer.length)
      draft.buffer = Buffer.concat([draft.buffer], Math.min(2 * room, LARGEST_WHOLE_FILE));
    return draft;
  }
}

export async function providerStorage(
  provider: FileProvider,
  path: string,
  access: Access,
  signal?: AbortSignal,
): Promise<Storage> {
  const found = await provider.stat(path, { signal }).catch((error: unknown) => {
    if (!access.creates || !hasCode(error, 'not-found')) throw error;
  });
  if (found?.type === 'folder') throw new Refusal('is-a-folder');
  if (found?.broken && !access.creates) throw new Refusal('not-found');
  if (found && access.writes && !found.writable) throw new Refusal('denied');
  if (!found || access.empties) await provider.writeFile(path, new Uint8Array(), { signal });
  return new ProviderStorage(provider, path, { signal });
}
