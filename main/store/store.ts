import { YonderError } from '../../app/errors';
import { sameJson } from '../../app/profiles/json';
import type { Workspace } from '../../app/profiles/model';
import { emptyWorkspace } from '../../app/profiles/workspace';
import { LARGEST_STORE, type Reading, StoreFile } from './store-file';
import { parseStore, printStore } from './store-format';
import { revert } from './undo';
import { watchFolder } from './watch-folder';

export interface Update<T> {
  result: T;
  /** Restores the objects and settings that this change touched, and no others. */
  undo(): Promise<void>;
}

/** The workspace in `store.json`, which any number of processes may change at once. */
export class Store {
  /** Replaced on each change, never changed in place. */
  workspace: Workspace = emptyWorkspace();
  problems: string[] = [];
  private reading: Reading = { state: 'missing' };
  private stamp = '';
  private queue: Promise<unknown> = Promise.resolve();
  private stopWatching?: () => void;
  private readonly listeners = new Set<() => void>();

  private constructor(private readonly file: StoreFile) {}

  /** Never fails: what is wrong with the file is in `problems`. It writes only to set a damaged file aside. */
  static async open(dataFolder: string): Promise<Store> {
    const store = new Store(new StoreFile(dataFolder));
    await store.reload();
    // If it can't be set aside, the problem stays as it is named now.
    if (store.reading.state === 'damaged') await store.update(() => undefined).catch(() => undefined);
    return store;
  }

  /** Whether the file is newer than we can write, or can't be read. Then `problems` says so. */
  get readOnly(): boolean {
    return this.reading.state === 'refused';
  }

  /** Runs `change`, once, on a copy of the newest state, and saves that. `change` must not be asynchronous. */
  update<T>(change: (draft: Workspace) => T): Promise<Update<T>> {
    return this.inTurn(async () => {
      const claim = await this.file.claim();
      try {
        await this.read();
        const { reading, workspace: before } = this;
        if (reading.state === 'refused') throw reading.error;
        const oldText = printStore(before);
        const { version: _, ...draft }: Workspace & { version: number } = JSON.parse(oldText);
        const result = change(draft);
        const text = printStore(draft);
        const damaged = reading.state === 'damaged' ? reading.bytes : undefined;
        if (damaged || text !== oldText) {
          const written = this.checked(text);
          await this.file.write(claim, text, damaged);
          await this.adopt(written);
        }
        const after = this.workspace;
        const undo = async (): Promise<void> => {
          await this.update((current) => revert(current, before, after));
        };
        return { result, undo };
      } finally {
        await claim.release();
      }
    });
  }

  /** Reads what other processes have written. */
  reload(): Promise<void> {
    return this.inTurn(() => this.read());
  }

  /** Called after `workspace` or `problems` has changed. */
  onChange(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Follows other processes. Each writes the backup into the folder last, also where `store.json` is a link. */
  watch(): void {
    this.stopWatching ??= watchFolder(this.file.folder, async () => {
      if ((await this.file.stamp()) !== this.stamp && this.stopWatching) await this.reload();
    });
  }

  /** Stops watching, and waits for the changes that are under way. */
  async close(): Promise<void> {
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.listeners.clear();
    await this.queue;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.queue.then(async () => {
      const { workspace, problems } = this;
      try {
        return await work();
      } finally {
        // Each on its own, so that a listener that throws can't make a saved change look failed.
        if (workspace !== this.workspace || problems !== this.problems) {
          for (const listener of this.listeners) queueMicrotask(listener);
        }
      }
    });
    this.queue = done.catch(() => undefined);
    return done;
  }

  /** Nothing is written that couldn't be read again. */
  private checked(text: string): Reading {
    const bytes = Buffer.from(text);
    if (bytes.length > LARGEST_STORE) {
      throw new YonderError('too-large', `The change would make ${this.file.path} larger than 64 MiB.`);
    }
    return { state: 'good', bytes, workspace: parseStore(text, 'The changed workspace') };
  }

  private async read(): Promise<void> {
    this.stamp = await this.file.stamp();
    await this.adopt(await this.file.read(this.reading));
  }

  /** While the file is missing or can't be used, the last good state stays. */
  private async adopt(reading: Reading): Promise<void> {
    const problems = await this.file.setAsideProblems();
    if ('workspace' in reading && reading.workspace) this.workspace = reading.workspace;
    if (reading.state === 'refused') problems.unshift(`${reading.error.message} No change can be saved.`);
    if (reading.state === 'damaged') {
      this.workspace = (await this.file.readBackup()) ?? this.workspace;
      problems.unshift(`${reading.problem} It will be set aside when a change is saved.`);
    }
    this.reading = reading;
    if (!sameJson(problems, this.problems)) this.problems = problems;
  }
}
