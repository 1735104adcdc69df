import { createReadStream } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ClashChoice } from '../../app/transfers/model';
import { ignore } from '../connectors/files/refusal';
import type { Version } from './entries';

/** What is known of one target. Size and time are those of its source. */
export interface Note extends Version {
  connection: string;
  /** The path that was asked for. */
  target: string;
  /** The path that it gets, if both are kept. */
  as?: string;
  state: 'begun' | 'done' | 'skipped';
  /** The file that may be replaced. */
  replaces?: Version;
  /** The partial file, while there may be one. */
  part?: string;
  /** Every byte before this one is confirmed to be in the partial file. */
  written?: number;
  /** Where the old file waits, on a system that cannot replace in one step. */
  aside?: string;
}

const keyOf = (connection: string, target: string): string => `${connection}\0${target}`;

/** A transfer's log of what it has begun and done, one JSON value on each line. Later lines count. */
export class Journal {
  /** The answer that was given for all clashes. */
  choice?: ClashChoice;
  /** The notes that have a partial file. */
  readonly unfinished = new Map<string, Note>();
  private readonly earlier = new Map<string, Note>();
  private handle?: FileHandle;
  private lines: string[] = [];
  private nextWrite?: Promise<void>;
  private lastWrite: Promise<void> = Promise.resolve();

  /** Where the file cannot be written, as on a full disk, the transfer works all the same, but cannot resume. */
  static async open(file: string): Promise<Journal> {
    const journal = new Journal();
    journal.handle = await open(file, 'a', 0o600).catch(ignore);
    if (!(await journal.handle?.stat())?.size) return journal;
    for await (const line of createInterface({ input: createReadStream(file) })) journal.read(line);
    // The last line may have been cut short.
    journal.lines.push('');
    return journal;
  }

  /** From before this run. */
  find(connection: string, target: string): Note | undefined {
    return this.earlier.size === 0 ? undefined : this.earlier.get(keyOf(connection, target));
  }

  /** All from before this run, in the order in which they were begun. */
  get earlierNotes(): Note[] {
    return [...this.earlier.values()];
  }

  findUnfinished(connection: string, target: string): Note | undefined {
    return this.unfinished.get(keyOf(connection, target));
  }

  /** Resolves once the note would outlive the process. */
  write(note: Note): Promise<void> {
    this.track(note);
    return this.append(note);
  }

  choose(choice: ClashChoice): Promise<void> {
    this.choice = choice;
    return this.append({ choice });
  }

  async close(): Promise<void> {
    await this.lastWrite;
    const { handle } = this;
    this.handle = undefined;
    await handle?.close().catch(ignore);
  }

  private track(note: Note): void {
    const key = keyOf(note.connection, note.target);
    if (note.part) this.unfinished.set(key, note);
    else this.unfinished.delete(key);
  }

  private read(line: string): void {
    try {
      const value = JSON.parse(line);
      if (value.choice) this.choice = value.choice;
      if (typeof value.target !== 'string') return;
      this.earlier.set(keyOf(value.connection, value.target), value);
      this.track(value);
    } catch {
      // A line that was cut short says nothing.
    }
  }

  /** The lines of one turn are written together. */
  private append(value: object): Promise<void> {
    this.lines.push(JSON.stringify(value));
    this.nextWrite ??= this.lastWrite.then(async () => {
      await nextTurn();
      const text = `${this.lines.join('\n')}\n`;
      this.lines = [];
      this.nextWrite = undefined;
      await this.handle?.appendFile(text).catch(ignore);
    });
    this.lastWrite = this.nextWrite;
    return this.nextWrite;
  }
}
