import { posix } from 'node:path';
import type { DriverEntry } from '../../../app/api';
import { Failure, Refusal, unlessRefused } from '../errors';
import type { Pool } from '../link/pool';
import type { Session } from '../link/session';
import { linesOf, readFacts, readListLine } from './listing-lines';
import { onWire } from './wire';

const REMEMBER_MS = 2000;

async function fetchLines({ client }: Session, ...commands: string[]): Promise<string[]> {
  let text = '';
  client.availableListCommands = commands;
  client.parseList = (raw) => {
    text = raw;
    return [];
  };
  await client.list().catch((error: Error) => {
    const isTooLong = error.message.startsWith('StringWriter: Maximum');
    throw isTooLong ? new Failure('too-large', 'its listing is longer than the limit of 40 MiB') : error;
  });
  return linesOf(text);
}

const isOdd = ({ kind }: DriverEntry): boolean => kind === 'link' || kind === 'special';

/**
 * What is in folders. MLSD and MLST have exact times, but may hide broken links, pass links and pipes off as files,
 * and misname owners. LIST has those right, so both are read.
 */
export class Folders {
  /** The links and special files of the folders that were just listed. */
  private readonly recent = new Map<string, Set<string>>();
  private readonly owners = new Map<string | undefined, string | undefined>();
  private readonly groups = new Map<string | undefined, string | undefined>();

  constructor(private readonly pool: () => Pool) {}

  async list(path: string): Promise<DriverEntry[]> {
    const [long, exact] = await this.pool().use(async (session) => {
      // A path after LIST would be read as a pattern.
      await session.client.send(`CWD ${onWire(path)}`);
      const lines = await fetchLines(session, 'LIST -a', 'LIST');
      return [lines, session.features.has('MLST') ? await fetchLines(session, 'MLSD').catch(unlessRefused) : undefined];
    });
    const now = Date.now();
    const listed = long.flatMap((line) => readListLine(line, now) ?? []);
    if (!exact && listed.length < long.length)
      throw new Refusal('unsupported', 'the server lists it in a format that Yonder cannot read');
    const all = exact ? this.merge(listed, exact) : listed;
    const entries = all.filter(({ name }) => name !== '.' && name !== '..');
    const odd = new Set(entries.filter(isOdd).map(({ name }) => name));
    this.recent.set(path, odd);
    setTimeout(() => this.recent.get(path) === odd && this.recent.delete(path), REMEMBER_MS).unref();
    return entries;
  }

  /** Lists the parent only where MLST leaves doubt, so that a copy of many files does not list it for each. */
  async describe(path: string): Promise<DriverEntry> {
    const [name, line] = [posix.basename(path), `MLST ${onWire(path)}`];
    const canAsk = this.pool().features.has('MLST');
    const reply = canAsk ? await this.pool().use(({ client }) => client.send(line).catch(unlessRefused)) : undefined;
    const facts = reply && readFacts(reply.message.split('\n')[1]?.trimStart() ?? '');
    const entry = facts && { ...this.named(facts), name };
    if (path === '/') return entry ?? { name, kind: 'folder', size: 0, modified: 0 };

    if (entry && this.isComplete(facts)) {
      if ((entry.kind === 'file' && entry.size > 0) || this.wasPlain(path)) return entry;
    } else if (canAsk && !reply && this.wasPlain(path)) throw new Refusal('not-found');
    const siblings = await this.list(posix.dirname(path)).catch(unlessRefused);
    const found = siblings?.find((sibling) => sibling.name === name) ?? entry;
    if (!found) throw new Refusal('not-found');
    return found;
  }

  moved(from: string, to: string): void {
    if (!this.wasPlain(from)) this.recent.get(posix.dirname(to))?.add(posix.basename(to));
    this.recent.delete(to);
  }

  private wasPlain(path: string): boolean {
    return this.recent.get(posix.dirname(path))?.has(posix.basename(path)) === false;
  }

  /** A link that is passed off as its target still has the mode 777. */
  private isComplete({ kind, mode = 0o777, owner, group }: DriverEntry): boolean {
    return kind !== 'link' && mode !== 0o777 && this.owners.has(owner) && this.groups.has(group);
  }

  private named(entry: DriverEntry): DriverEntry {
    const { owner, group } = entry;
    return { ...entry, owner: this.owners.get(owner) ?? owner, group: this.groups.get(group) ?? group };
  }

  private merge(listed: DriverEntry[], exact: string[]): DriverEntry[] {
    const byName = new Map(listed.map((entry) => [entry.name, entry]));
    const merged = new Map(listed.filter(isOdd).map((entry) => [entry.name, entry]));
    for (const facts of exact.flatMap((line) => readFacts(line) ?? [])) {
      const long = byName.get(facts.name);
      if (!long || facts.name === '.') {
        merged.set(facts.name, this.named(facts));
        continue;
      }
      if (!isOdd(long) && facts.owner && facts.group) {
        this.owners.set(facts.owner, long.owner);
        this.groups.set(facts.group, long.group);
      }
      const { modified, size, mode = long.mode } = facts;
      merged.set(facts.name, isOdd(long) ? { ...long, modified } : { ...long, modified, size, mode });
    }
    return [...merged.values()];
  }
}
