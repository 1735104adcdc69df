import { copyFile, mkdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { Emitter } from '../../app/emitter';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { FORMAT_VERSION, parseVersioned } from '../../app/profiles/versioned-file';
import { decodeText } from '../../app/text/decode';
import { systemCode } from '../store/system-code';

const LARGEST_BYTES = 4 * 1024 * 1024;

export type Stored = Record<string, unknown>;

/** What a file gives, and what in it could not be used. */
export interface Reading<Value> {
  value: Value;
  problem?: string;
}

/** A small file of the user's choices. Unknown keys are kept, and a damaged file is copied aside before it is replaced. */
export class KeptFile<Value> {
  readonly changed = new Emitter<Value>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly interpret: (stored: Stored) => Reading<Value>,
  ) {}

  async read(): Promise<Reading<Value>> {
    await this.settle();
    return this.load().then(this.interpret, (error) => ({ ...this.interpret({}), problem: messageOf(error) }));
  }

  /** `change` gives the keys to replace, or nothing to leave the file alone. */
  update(change: (stored: Stored) => Stored | undefined): Promise<void> {
    const done = this.last.then(() => this.write(change));
    this.last = done.catch(() => {});
    return done;
  }

  async settle(): Promise<void> {
    await this.last;
  }

  private async write(change: (stored: Stored) => Stored | undefined): Promise<void> {
    const before = await this.load().catch((error: unknown) => {
      if (!hasCode(error, 'invalid')) throw error;
    });
    const changes = change(before ?? {});
    if (!changes) return;
    if (!before) await copyFile(this.path, this.path.replace(/json$/, `damaged-${Date.now()}.json`));
    const stored = { version: FORMAT_VERSION, ...before, ...changes };
    const text = `${JSON.stringify(stored, undefined, 2)}\n`;
    if (Buffer.byteLength(text) > LARGEST_BYTES) throw this.tooLarge();
    await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
    await writeFileAtomic(this.path, text, { mode: 0o600 });
    this.changed.emit(this.interpret(stored).value);
  }

  private async load(): Promise<Stored> {
    const name = basename(this.path);
    try {
      if ((await stat(this.path)).size > LARGEST_BYTES) throw this.tooLarge();
      return parseVersioned(decodeText(await readFile(this.path), name), name);
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return {};
      throw error;
    }
  }

  private tooLarge(): YonderError {
    return new YonderError('invalid', `${basename(this.path)} can't be larger than 4 MiB.`);
  }
}
