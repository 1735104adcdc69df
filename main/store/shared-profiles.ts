import { abortable } from '../../app/abort';
import type { FileProvider } from '../../app/api/types/files';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { needsHome, resolvePath } from '../../app/files/paths';
import { sameJson } from '../../app/profiles/json';
import { OWN_PROFILE_ID, type Profile } from '../../app/profiles/model';
import { counted, quoted } from '../../app/text/printable';
import { Folder } from './sharing/folder';
import { FolderReader } from './sharing/folder-reader';
import { Round } from './sharing/round';
import { versionOf } from './sharing/versions';
import type { Store } from './store';

const SHORTEST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 10_000;
const MOST_PROBLEMS = 20;

export interface SharingStatus {
  /** When it was last merged with its folder, in milliseconds since 1970. */
  syncedAt?: number;
  problems: string[];
}

export interface SharingHosts {
  /** Undefined if the host is not connected and `interactive` is false. */
  filesOf(connectionId: string, interactive: boolean): Promise<FileProvider | undefined>;
}

type SharedProfile = Profile & Required<Pick<Profile, 'shared'>>;

/** The rounds of one profile, which run one after the other. */
interface Lane {
  reader: FolderReader;
  last: Promise<void>;
  hasWaiting: boolean;
  timer?: NodeJS.Timeout;
}

function hasUnsharedChanges({ objects, base }: Profile): boolean {
  const entries = Object.entries(objects);
  if (!base || entries.length !== Object.keys(base).length) return true;
  return entries.some(([id, object]) => base[id] !== versionOf(object));
}

function shortened(problems: string[]): string[] {
  const more = problems.length - MOST_PROBLEMS;
  return more > 0 ? [...problems.slice(0, MOST_PROBLEMS), `And ${counted(more, 'more problem')}.`] : problems;
}

/** Keeps each active shared profile equal to its folder. */
export class SharedProfiles {
  /** By profile id. Replaced on each change. */
  status: Record<string, SharingStatus> = {};
  private readonly lanes = new Map<string, Lane>();
  private readonly listeners = new Set<() => void>();
  private running = new AbortController();
  private unsubscribe?: () => void;

  constructor(
    private readonly store: Store,
    private readonly hosts: SharingHosts,
  ) {}

  /** What goes wrong with a folder or its host is in `status`, and is no rejection. */
  async sync({ profile, interactive = false }: { profile?: string; interactive?: boolean } = {}): Promise<void> {
    await this.store.reload();
    if (profile !== undefined && !this.store.workspace.profiles.some(({ id }) => id === profile)) {
      throw new YonderError('not-found', `The profile ${quoted(profile)} no longer exists.`);
    }
    const chosen = this.shared().filter(({ id }) => profile === undefined || id === profile);
    await Promise.all(chosen.map(({ id }) => this.enqueue(id, interactive)));
    this.announce();
  }

  /** Follows local edits at once, and looks for others' every few seconds. It connects to nothing. */
  start(): void {
    this.unsubscribe ??= this.store.onChange(() => this.follow());
    this.follow();
  }

  /** Also cancels what is under way, and resolves when that has ended. */
  async stop(): Promise<void> {
    this.unsubscribe?.();
    this.unsubscribe = undefined;
    this.running.abort();
    this.running = new AbortController();
    for (const lane of this.lanes.values()) {
      clearTimeout(lane.timer);
      lane.timer = undefined;
    }
    await Promise.all([...this.lanes.values()].map(({ last }) => last));
  }

  /** Called after each `sync`, on a profile's first merge, and when its problems change. */
  onStatus(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private shared(): SharedProfile[] {
    return this.store.workspace.profiles.filter(
      (profile): profile is SharedProfile => profile.active && profile.id !== OWN_PROFILE_ID && Boolean(profile.shared),
    );
  }

  private follow(): void {
    const profiles = this.shared();
    for (const id of Object.keys(this.status)) {
      if (!profiles.some((profile) => profile.id === id)) this.setStatus(id, undefined);
    }
    for (const profile of profiles) {
      if (!this.lanes.get(profile.id)?.timer || hasUnsharedChanges(profile)) this.soon(profile.id);
    }
  }

  private soon(id: string): void {
    if (!this.lanes.get(id)?.hasWaiting) void this.enqueue(id, false);
  }

  private enqueue(id: string, interactive: boolean): Promise<void> {
    const lane: Lane = this.lanes.get(id) ?? { reader: new FolderReader(), last: Promise.resolve(), hasWaiting: false };
    const { signal } = this.running;
    this.lanes.set(id, lane);
    lane.hasWaiting = true;
    lane.last = lane.last.then(async () => {
      lane.hasWaiting = false;
      const started = Date.now();
      const profile = this.shared().find((candidate) => candidate.id === id);
      if (profile && !signal.aborted) await this.merge(profile, lane.reader, interactive, signal);
      clearTimeout(lane.timer);
      // A large folder or a slow link is asked less often.
      const pause = Math.min(Math.max((Date.now() - started) * 10, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
      lane.timer = profile && this.unsubscribe ? setTimeout(() => this.soon(id), pause).unref() : undefined;
    });
    return lane.last;
  }

  private async merge(
    profile: SharedProfile,
    reader: FolderReader,
    interactive: boolean,
    signal: AbortSignal,
  ): Promise<void> {
    const { id, shared } = profile;
    const { connection, folder } = shared;
    const { syncedAt } = this.status[id] ?? {};
    try {
      const files = await abortable(this.hosts.filesOf(connection, interactive), signal);
      if (!files) {
        const waiting = `The host of ${quoted(folder)} is not connected. Your changes are shared once it is.`;
        return this.setStatus(id, { syncedAt, problems: hasUnsharedChanges(profile) ? [waiting] : [] });
      }
      const path = resolvePath(folder, needsHome(folder) ? await files.home({ signal }) : '/');
      const problems = await new Round(this.store, profile, new Folder(files, path, signal), reader).run();
      this.setStatus(id, { syncedAt: Date.now(), problems: shortened(problems) });
    } catch (error) {
      if (!hasCode(error, 'cancelled')) this.setStatus(id, { syncedAt, problems: [messageOf(error)] });
    }
  }

  private setStatus(id: string, status: SharingStatus | undefined): void {
    const { [id]: old, ...others } = this.status;
    this.status = status ? { ...others, [id]: status } : others;
    if (!sameJson(old?.problems, status?.problems) || !old?.syncedAt !== !status?.syncedAt) this.announce();
  }

  private announce(): void {
    for (const listener of this.listeners) queueMicrotask(listener);
  }
}
