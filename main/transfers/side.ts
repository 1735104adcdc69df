import { abortable } from '../../app/abort';
import type { FileProvider } from '../../app/api/types/files';
import type { FileSystem, Traits } from '../connectors/files/file-system';
import { systemOf } from '../connectors/files/plugin-system';
import { type Lane, SystemProvider } from '../connectors/files/system-provider';
import type { FileAccess } from '../host/remote';
import { Flow } from './flow';

/** What the transfers on one link share. */
interface Shared {
  users: number;
  flow: Flow;
  opening?: Promise<Lane[]>;
  lanes: FileSystem[];
}

const shares = new WeakMap<FileProvider, Shared>();

/** One connection, as a transfer uses it until the link is lost. */
export class Side {
  private turn = 0;

  private constructor(
    /** The id of the connection. */
    readonly connection: string,
    readonly access: FileAccess,
    /** The channel that the user browses on. */
    readonly system: FileSystem,
    readonly traits: Traits,
    private readonly shared: Shared,
  ) {}

  static async open(connection: string, access: FileAccess, signal?: AbortSignal): Promise<Side> {
    const system = await abortable(systemOf(access.provider, signal), signal);
    const traits = await abortable(system.traits(), signal);
    const shared = shares.get(access.provider) ?? { users: 0, flow: new Flow(), lanes: [] };
    shares.set(access.provider, shared);
    shared.users++;
    return new Side(connection, access, system, traits, shared);
  }

  /** Opens channels for bulk data, once. */
  async widen(): Promise<void> {
    const { shared, access } = this;
    if (!(access.provider instanceof SystemProvider) || shared.users === 0) return;
    shared.opening ??= access.provider.openLanes();
    shared.lanes = (await shared.opening).map(({ system }) => system);
  }

  /** The channel for the next file. */
  lane(): FileSystem {
    const { lanes } = this.shared;
    return lanes[this.turn++ % lanes.length] ?? this.system;
  }

  /** The channels, other than `used`, that one large file may be spread over. */
  lanesBeside(used: FileSystem): FileSystem[] {
    return this.traits.posix ? this.shared.lanes.filter((lane) => lane !== used) : [];
  }

  carry<T>(bytes: number, send: () => Promise<T>): Promise<T> {
    return this.traits.remote ? this.shared.flow.carry(bytes, send) : send();
  }

  /** After a lost link the lanes may be dead, so they are not handed to the next user. */
  close(lost = false): void {
    const { shared, access } = this;
    const isLast = --shared.users === 0;
    if ((isLast || lost) && shares.get(access.provider) === shared) shares.delete(access.provider);
    if (!isLast) return;
    void shared.opening?.then((lanes) => {
      for (const lane of lanes) lane.close();
    });
  }
}
