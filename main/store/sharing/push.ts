import { messageOf } from '../../../app/errors';
import { CONNECTION, describeObject, FILTER_POOL } from '../../../app/profiles/objects';
import type { Admitted } from './admit';
import { inBatches } from './batches';
import { endsTheRound, type Folder, MOST_FILES } from './folder';
import type { FolderClaim } from './folder-claim';
import { MARKER, OBJECTS, type Snapshot } from './folder-reader';
import type { Merge } from './merge';
import { fileNameOf, LARGEST_FILE, printFile } from './object-file';
import { versionOf } from './versions';

/** Writes the outgoing objects of a merge to the folder. */
export class Push {
  /** The version that each file has now, or undefined if it is deleted. It is true also after a failure. */
  readonly done = new Map<string, string | undefined>();
  readonly problems: string[] = [];
  private readonly names: Set<string>;

  constructor(
    private readonly folder: Folder,
    private readonly snapshot: Snapshot,
    private readonly theirs: Admitted['theirs'],
    private readonly merged: Merge,
  ) {
    this.names = new Set(snapshot.files.map(({ name }) => name.toLowerCase()));
  }

  /** Parents are written first and deleted last, so that a folder that is cut short has no filter without a pool. */
  async run(claim: FolderClaim): Promise<void> {
    const { objects, outgoing } = this.merged;
    const { marker, files } = this.snapshot;
    const writes = outgoing.filter((id) => objects.has(id));
    const deletions = outgoing.filter((id) => !objects.has(id));
    const empty = writes.length === 0 && deletions.length === files.length;
    if (empty && deletions.length > 0) await this.mark(true);
    if (writes.length > 0) await this.folder.make(OBJECTS);
    for (const ids of [...this.byLevel(writes), ...this.byLevel(deletions).reverse()]) {
      const send = (id: string): Promise<void> => this.send(id).catch((error: unknown) => this.note(error));
      await inBatches(ids, send, () => claim.renew());
    }
    if (!empty && marker?.empty === true) await this.mark(false);
  }

  /** Connections, pools, and the rest. */
  private byLevel(ids: string[]): string[][] {
    const levelOf = (id: string): number => {
      const type = (this.merged.objects.get(id) ?? this.theirs.get(id)?.object)?.type;
      return type === CONNECTION ? 0 : type === FILTER_POOL ? 1 : 2;
    };
    return [0, 1, 2].map((level) => ids.filter((id) => levelOf(id) === level));
  }

  private mark(empty: boolean): Promise<void> {
    return this.folder.write(MARKER, printFile({ ...this.snapshot.marker, empty: empty || undefined }));
  }

  private note(error: unknown): void {
    if (endsTheRound(error)) throw error;
    this.problems.push(messageOf(error));
  }

  private async send(id: string): Promise<void> {
    const object = this.merged.objects.get(id);
    const oldName = this.theirs.get(id)?.name;
    if (!object) {
      if (oldName) await this.folder.remove(`${OBJECTS}/${oldName}`);
      this.done.set(id, undefined);
      return;
    }
    const refuse = (why: string): Error => new Error(`The ${describeObject(id, object)} is not shared: ${why}.`);
    const content = printFile({ ...object, id });
    const wanted = fileNameOf(id, object);
    const isFree = !this.names.has(wanted);
    if (content.length > LARGEST_FILE) throw refuse('its file would be larger than 1 MiB');
    if (!oldName && !isFree) throw refuse(`another file has the name ${wanted}`);
    if (!oldName && this.names.size >= MOST_FILES) throw refuse('the folder is full');
    if (!oldName) this.names.add(wanted);
    await this.folder.write(`${OBJECTS}/${oldName ?? wanted}`, content);
    this.done.set(id, versionOf(object));
    if (oldName && isFree) await this.folder.rename(`${OBJECTS}/${oldName}`, `${OBJECTS}/${wanted}`);
  }
}
