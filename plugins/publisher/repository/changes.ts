import { randomUUID } from 'node:crypto';
import { codeOf, refusal, unless } from '../../shared/refusal';
import { inParallel } from '../in-parallel';
import { below, look, type Place, shown } from '../place';

const ignore = (): void => {};

/**
 * The changes of one run, each with its undoing. Files wait in a hidden folder until the run is sure of them. No
 * change takes a signal: one that was cancelled half-way could be neither counted on nor undone.
 */
export class Changes {
  /** In stages, each of which may be undone in any order. */
  private readonly stages: (() => Promise<void>)[][] = [];
  private readonly folders = new Map<string, Promise<void>>();
  private readonly made: Place[] = [];
  private readonly spares = new Set<Place>();
  private readonly spareName = `.yonder-publish-${randomUUID().slice(-12)}`;
  private spareFolder?: Place;

  makeFolder(folder: Place): Promise<void> {
    const make = async (): Promise<void> => {
      const found = await look(folder);
      if (found?.type === 'file')
        throw refusal('not-a-folder', `${shown(folder)} is a file, where a folder is needed.`);
      if (found) return;
      if (folder.path !== '/') await this.makeFolder(below(folder, '..'));
      await folder.files.makeFolder(folder.path).then(() => this.made.push(folder), unless('exists'));
    };
    const making = this.folders.get(shown(folder)) ?? make();
    this.folders.set(shown(folder), making);
    return making;
  }

  private async spareIn(repository: Place): Promise<Place> {
    this.spareFolder ??= below(repository, this.spareName);
    await this.makeFolder(this.spareFolder);
    return below(this.spareFolder, randomUUID());
  }

  /** Stores a file where no reader looks. */
  async stage(repository: Place, bytes: Uint8Array, signal: AbortSignal): Promise<Place> {
    const spare = await this.spareIn(repository);
    this.spares.add(spare);
    await spare.files.writeFile(spare.path, bytes, { signal });
    return spare;
  }

  /** Moves staged files to their places. What they replace is kept until the end. */
  async install(repository: Place, moves: { staged: Place; target: Place }[], signal: AbortSignal): Promise<void> {
    const [setAside, moved]: [(() => Promise<void>)[], (() => Promise<void>)[]] = [[], []];
    this.stages.push(setAside, moved);
    await inParallel(moves, async ({ staged, target }) => {
      signal.throwIfAborted();
      const { files, path } = target;
      await this.makeFolder(below(target, '..'));
      await files.rename(staged.path, path).catch(async (error: unknown) => {
        if (codeOf(error) !== 'exists' || (await look(target))?.type === 'folder') throw error;
        const old = await this.spareIn(repository);
        await files.rename(path, old.path);
        this.spares.add(old);
        setAside.push(() => files.rename(old.path, path));
        await files.rename(staged.path, path);
      });
      this.spares.delete(staged);
      moved.push(() => files.remove(path));
    });
  }

  /** Replaces the file in one step, or removes it if there are no `bytes`. `old` is what it holds now. */
  async replace({ files, path }: Place, bytes: Uint8Array | undefined, old: Uint8Array | undefined): Promise<void> {
    const set = (content?: Uint8Array): Promise<void> =>
      content ? files.writeFile(path, content) : files.remove(path);
    // A write may have been made although its answer was lost, so the undoing looks at what is there.
    const restore = async (): Promise<void> => {
      const now = await files.readFile(path, { limit: Number.MAX_SAFE_INTEGER }).catch(unless('not-found'));
      if (now && old ? Buffer.compare(now, old) !== 0 : now !== old) await set(old);
    };
    this.stages.push([restore]);
    await set(bytes);
  }

  /** Stops at a stage that fails, as the earlier ones hold what the later ones refer to. */
  async undo(cause: unknown): Promise<void> {
    try {
      for (const stage of this.stages.splice(0).reverse()) await inParallel(stage, (step) => step());
    } catch {
      // Among them may be the only copy of a file that was replaced.
      this.spares.clear();
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw refusal('failed', `${reason} Not all changes could be undone: publish again to complete them.`);
    }
  }

  /** Removes the spare files, and the folders that were made for nothing. */
  async tidy(): Promise<void> {
    const remove = ({ files, path }: Place): Promise<unknown> => files.remove(path).catch(unless('not-found'));
    await inParallel([...this.spares], remove).catch(ignore);
    for (const folder of this.made.reverse()) await remove(folder).catch(ignore);
  }
}
