import { abortable, onAbort } from '../../../../app/abort';
import { messageOf, throwIfAborted, YonderError } from '../../../../app/errors';
import { counted } from '../../../../app/text/printable';
import type { Link } from './link';
import type { Channel } from './ssh2-internals';

const MAX_LINKS = 8;
/** How long running commands get to make room before a further link is opened. */
const PATIENCE_MS = 500;
const IDLE_LINK_MS = 30_000;
/** All of it is still drawn after Ctrl+C. ssh2 assumes a wider one, and so leaves it to the reader to grant more. */
const TERMINAL_WINDOW_BYTES = 96 * 1024;

export interface Session {
  link: Link;
  channel: Channel;
}

type Use = 'command' | 'lasting' | 'terminal';

interface Member {
  link: Link;
  open: number;
  opening: number;
  closed: number;
  /** Learned when the server refuses a session. */
  limit: number;
  idleTimer?: NodeJS.Timeout;
}

/** Hands out sessions. Past the server's limit for one link they wait for a command to end, or go to a further link. */
export class SessionPool {
  private readonly members = new Set<Member>();
  private readonly waiters = new Set<() => void>();
  private readonly uses = new Map<Channel, Use>();
  private growing = false;
  /** Why there can be no further link. It is not tried again, so that no login is refused twice. */
  private stunted?: string;

  /** Further links end with `first`. */
  constructor(
    readonly first: Link,
    private readonly openFurtherLink: () => Promise<Link>,
  ) {
    this.add(first);
  }

  /** A `command` is expected to end by itself, so others may wait for its place. */
  async open(use: Use, signal: AbortSignal | undefined): Promise<Session> {
    let patient = true;
    for (;;) {
      throwIfAborted(signal);
      if (this.first.ended.aborted) throw this.first.ended.reason;
      const members = [...this.members];
      const member = members.find(({ open, opening, limit }) => open + opening < limit);
      if (member) {
        const opening = this.openOn(member, use);
        const channel = await abortable(opening, signal).catch((error: unknown) => {
          opening.then(
            (late) => late && member.link.abandon(late),
            () => {},
          );
          throw error;
        });
        if (channel) return { link: member.link, channel };
      } else if (this.growing || members.some(({ opening }) => opening > 0)) await this.change(signal);
      else if (this.expectsRoom() && patient) patient = await this.change(signal, PATIENCE_MS);
      else if (!this.stunted && members.length < MAX_LINKS && members.every(({ limit }) => limit > 0)) void this.grow();
      else if (this.expectsRoom()) await this.change(signal);
      else throw this.full(members);
    }
  }

  /** A session that nobody needs: it never waits, and never leads to a further link. */
  async openSpare(): Promise<Session | undefined> {
    const member = [...this.members].find(({ open, opening, limit }) => open + opening < limit);
    const channel = member && (await this.openOn(member, 'command'));
    return channel && { link: member.link, channel };
  }

  private expectsRoom(): boolean {
    return [...this.uses].some(([{ outgoing }, use]) => use === 'command' || outgoing.state !== 'open');
  }

  private full(members: Member[]): YonderError {
    const { name } = this.first;
    const limit = members[0]?.limit ?? 0;
    if (limit === 0) {
      for (const member of members) member.limit = 1;
      return new YonderError('denied', `${name} allows no sessions for this account, so neither files nor commands.`);
    }
    const more = this.stunted
      ? `A further connection failed: ${this.stunted}`
      : `${MAX_LINKS} connections are open already.`;
    const message = `${name} allows only ${counted(limit, 'session')} on a connection (MaxSessions), and none is free. ${more}`;
    return new YonderError('denied', message);
  }

  private add(link: Link): void {
    const member: Member = { link, open: 0, opening: 0, closed: 0, limit: Number.POSITIVE_INFINITY };
    this.members.add(member);
    const stopListening = onAbort(this.first.ended, () => link.close(this.first.ended.reason));
    onAbort(link.ended, () => {
      stopListening();
      clearTimeout(member.idleTimer);
      this.members.delete(member);
      this.changed();
    });
    this.closeWhenIdle(member);
  }

  private closeWhenIdle(member: Member): void {
    if (member.link === this.first || member.link.ended.aborted) return;
    clearTimeout(member.idleTimer);
    member.idleTimer = setTimeout(() => member.open + member.opening === 0 && member.link.close(), IDLE_LINK_MS);
  }

  private async grow(): Promise<void> {
    this.growing = true;
    try {
      this.add(await this.openFurtherLink());
    } catch (error) {
      this.stunted = messageOf(error);
    }
    this.growing = false;
    this.changed();
  }

  private async openOn(member: Member, use: Use): Promise<Channel | undefined> {
    member.opening++;
    try {
      const window = use === 'terminal' ? TERMINAL_WINDOW_BYTES : undefined;
      let channel = await member.link.openSession(window);
      // sshd frees a session a moment after it has closed, so a refusal only counts if none closed meanwhile.
      for (let closed = -1; !channel && closed !== member.closed; ) {
        closed = member.closed;
        channel = await member.link.openSession(window);
      }
      if (channel) this.count(member, channel, use);
      else member.limit = member.open;
      return channel;
    } finally {
      member.opening--;
      this.changed();
    }
  }

  private count(member: Member, channel: Channel, use: Use): void {
    member.open++;
    this.uses.set(channel, use);
    channel.once('close', () => {
      member.open--;
      member.closed++;
      this.uses.delete(channel);
      this.closeWhenIdle(member);
      this.changed();
    });
  }

  private changed(): void {
    for (const wake of [...this.waiters]) wake();
  }

  /** Waits for something to change; false if `milliseconds` pass first. */
  private change(signal: AbortSignal | undefined, milliseconds?: number): Promise<boolean> {
    let wake = (): void => {};
    let timer: NodeJS.Timeout | undefined;
    const changed = new Promise<boolean>((resolve) => {
      wake = () => resolve(true);
      this.waiters.add(wake);
      if (milliseconds) timer = setTimeout(resolve, milliseconds, false);
    });
    return abortable(changed, signal).finally(() => {
      this.waiters.delete(wake);
      clearTimeout(timer);
    });
  }
}
