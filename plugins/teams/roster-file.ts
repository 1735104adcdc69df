import type { Files } from '../../app/api';
import { HostLock } from '../shared/host-lock';
import { codeOf, refusal } from '../shared/refusal';
import { parseRoster } from './parse-roster';
import { type Roster, sampleRoster } from './roster';

/** A relative path starts at home. */
const PATH = '.yonder-teams.json';
const LOCK_PATH = '.yonder-teams.lock';
const NAME = `The roster ~/${PATH}`;
const MAX_SIZE = 1024 * 1024;

/** The latest change on each connection. Changes from this process wait in line, and so don't compete for the lock. */
const lastChanges = new Map<string, Promise<unknown>>();

export interface Change {
  before: Roster;
  after: Roster;
}

/** The roster of one host. Nothing is cached, as others may change the file too. */
export class RosterFile {
  constructor(
    private readonly files: Files,
    private readonly connection: string,
  ) {}

  async read(signal?: AbortSignal): Promise<Roster> {
    try {
      return parseRoster(await this.files.readText(PATH, { signal, limit: MAX_SIZE }), NAME);
    } catch (error) {
      if (codeOf(error) === 'not-found') return sampleRoster();
      throw codeOf(error) === 'too-large' ? refusal('too-large', `${NAME} is larger than 1 MiB.`) : error;
    }
  }

  /** `edit` gets the roster as it is now. If it throws or changes nothing, nothing is written. */
  change(edit: (roster: Roster) => void, signal?: AbortSignal): Promise<Change> {
    const apply = async (confirmLock: () => Promise<void>): Promise<Change> => {
      const before = await this.read(signal);
      const after = structuredClone(before);
      edit(after);
      if (JSON.stringify(after) !== JSON.stringify(before)) {
        await confirmLock();
        await this.write(after, signal);
      }
      return { before, after };
    };
    const run = (): Promise<Change> => new HostLock(this.files, LOCK_PATH).hold(apply, signal);
    const change = (lastChanges.get(this.connection) ?? Promise.resolve()).then(run, run);
    lastChanges.set(this.connection, change);
    return change;
  }

  private async write(roster: Roster, signal?: AbortSignal): Promise<void> {
    const text = `${JSON.stringify(roster, null, 2)}\n`;
    if (Buffer.byteLength(text) > MAX_SIZE) throw refusal('too-large', `${NAME} would be larger than 1 MiB.`);
    await this.files.writeText(PATH, text, { signal });
  }
}
