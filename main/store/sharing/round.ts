import { delay } from '../../../app/abort';
import { messageOf, YonderError } from '../../../app/errors';
import { sameJson } from '../../../app/profiles/json';
import type { Profile, Workspace } from '../../../app/profiles/model';
import { quoted } from '../../../app/text/printable';
import type { Store } from '../store';
import { type Admitted, admit } from './admit';
import { endsTheRound, type Folder } from './folder';
import { FolderClaim } from './folder-claim';
import { type FolderReader, MARKER, type Snapshot } from './folder-reader';
import { applyMerge, type Merge, merge } from './merge';
import { printFile } from './object-file';
import { Push } from './push';

/** How long a folder must stay the same before a missing file counts as deleted. */
const QUIET_MS = 200;
const MOST_ATTEMPTS = 5;

interface Plan {
  /** As it was before the folder was read. */
  profile: Profile;
  snapshot: Snapshot;
  admitted: Admitted;
  merged: Merge;
}

/** The folder or the profile's base changed under the round, which can simply start again. */
class Overtaken extends YonderError {}

/** One merge of a profile with its folder, in both directions. */
export class Round {
  constructor(
    private readonly store: Store,
    private readonly profile: Profile,
    private readonly folder: Folder,
    private readonly reader: FolderReader,
  ) {}

  /** Returns the problems with single objects. Throws if nothing could be merged. */
  async run(): Promise<string[]> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.attempt();
      } catch (error) {
        if (!(error instanceof Overtaken) || attempt === MOST_ATTEMPTS) throw error;
      }
    }
  }

  private async attempt(): Promise<string[]> {
    const plan = await this.plan();
    if (plan.merged.outgoing.length === 0 && plan.snapshot.marker) return (await this.pull(plan)).admitted.problems;
    if (!plan.snapshot.exists) await this.folder.make();
    let claim: FolderClaim;
    try {
      claim = await FolderClaim.take(this.folder);
    } catch (error) {
      if (endsTheRound(error) || !plan.snapshot.marker) throw error;
      // Who may only read still gets the others' changes.
      const problem = `Your changes are not shared, as ${quoted(this.folder.path)} cannot be written to`;
      return [`${problem}: ${messageOf(error).split(': ').pop()}`, ...(await this.pull(plan)).admitted.problems];
    }
    try {
      const newest = await this.plan();
      // Before the profile gets a base: from then on, a folder without a marker counts as emptied.
      if (!newest.snapshot.marker) await this.folder.write(MARKER, printFile({}));
      return await this.push(await this.pull(newest), claim);
    } finally {
      await claim.release();
    }
  }

  private profileIn(workspace: Workspace): Profile {
    const profile = workspace.profiles.find(({ id }) => id === this.profile.id);
    if (profile && sameJson(profile.shared, this.profile.shared)) return profile;
    throw new YonderError('cancelled', 'The profile is no longer shared in this folder.');
  }

  private async plan(): Promise<Plan> {
    await this.store.reload();
    const { workspace, readOnly, problems } = this.store;
    if (readOnly) throw new YonderError('denied', problems.join(' '));
    const profile = this.profileIn(workspace);
    const snapshot = await this.reader.read(this.folder);
    this.refuseIfEmptied(profile, snapshot);
    const admitted = admit(workspace, profile, snapshot.files);
    const merged = merge(workspace, profile, admitted);
    if (Object.keys(profile.base ?? {}).some((id) => !merged.base.has(id))) {
      await delay(QUIET_MS, this.folder.signal);
      if (!sameJson(snapshot, await this.reader.read(this.folder))) throw this.overtaken();
    }
    return { profile, snapshot, admitted, merged };
  }

  private refuseIfEmptied({ base }: Profile, { exists, marker, files }: Snapshot): void {
    if (!base || (marker && (files.length > 0 || marker.empty === true || Object.keys(base).length === 0))) return;
    const state = !exists ? 'is missing' : files.length === 0 ? 'has been emptied' : `lacks ${MARKER}`;
    throw new YonderError(
      'not-found',
      `The folder ${quoted(this.folder.path)} ${state}. Your copy is kept. ` +
        'Bring the folder back, or stop sharing the profile and share it again to fill the folder anew.',
    );
  }

  private overtaken(): Overtaken {
    return new Overtaken('conflict', `${quoted(this.folder.path)} keeps changing. It is merged once it is at rest.`);
  }

  /** Merges again under the store's lock, as the user may have edited meanwhile. */
  private async pull(plan: Plan): Promise<Plan> {
    if (!plan.merged.changesProfile) return plan;
    const { result } = await this.store.update((draft) => {
      const profile = this.profileIn(draft);
      // Another process has merged since, so what we read may be older than the base.
      if (!sameJson(profile.base, plan.profile.base)) throw this.overtaken();
      const admitted = admit(draft, profile, plan.snapshot.files);
      const merged = merge(draft, profile, admitted);
      applyMerge(draft, profile, merged);
      return { ...plan, admitted, merged };
    });
    return result;
  }

  private async push({ snapshot, admitted, merged }: Plan, claim: FolderClaim): Promise<string[]> {
    const push = new Push(this.folder, snapshot, admitted.theirs, merged);
    try {
      await push.run(claim);
    } finally {
      if (push.done.size > 0) await this.store.update((draft) => this.record(draft, push.done));
    }
    return [...admitted.problems, ...push.problems];
  }

  private record(draft: Workspace, done: Push['done']): void {
    const { base } = this.profileIn(draft);
    if (!base) return;
    for (const [id, version] of done) {
      if (version === undefined) delete base[id];
      else base[id] = version;
    }
  }
}
