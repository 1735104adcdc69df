import { setMaxListeners } from 'node:events';
import type { Duplex } from 'node:stream';
import type { ClientChannel } from 'ssh2';
import Client from 'ssh2/lib/client.js';
import { abortable } from '../../../../app/abort';
import { YonderError } from '../../../../app/errors';
import { counted, printable } from '../../../../app/text/printable';
import { neverDiscard } from '../../files/buffers';
import { describeEndpoint, type Endpoint } from '../config/addresses';
import type { HostSettings } from '../config/host-settings';
import { channelStream } from './channel-stream';
import { linkLost, notForwarded } from './failures';
import { BuiltinListeners, type RemoteListener, type RemoteListeners } from './remote-listeners';
import { type Channel, internalsOf } from './ssh2-internals';

// The sizes that ssh2 assumes of every channel.
const WINDOW_BYTES = 2 * 1024 * 1024;
const PACKET_BYTES = 32 * 1024;
const WIDE_WINDOW_BYTES = 8 * 1024 * 1024;
const PROHIBITED = 1;
const MAX_TIMER_MS = 2 ** 31 - 1;

export function toMilliseconds(seconds: number): number {
  return Math.min(seconds * 1000, MAX_TIMER_MS);
}

/** One SSH connection to one host. Once it has ended, every call on it fails at once with the reason. */
export class Link {
  readonly client = new Client();
  private readonly ending = new AbortController();
  /** Its reason is a YonderError. */
  readonly ended = this.ending.signal;
  listeners: RemoteListeners = new BuiltinListeners(this.client, this.ended, (channel) => this.adopt(channel));
  private readonly channels = new Set<Channel>();
  private keepalive?: NodeJS.Timeout;

  constructor(
    readonly host: HostSettings,
    readonly name: string,
    readonly socket: Duplex,
  ) {
    setMaxListeners(0, this.ended);
    socket.on('error', () => {});
    // ssh2 decrypts in place, so a channel's data may lie in what the socket gave.
    socket.prependListener('data', neverDiscard);
  }

  close(reason = new YonderError('disconnected', `The connection to ${this.name} was closed.`)): void {
    if (this.ended.aborted) return;
    clearInterval(this.keepalive);
    // ssh2 throws if a channel sends anything from here on.
    for (const channel of this.channels) channel.outgoing.state = 'closed';
    try {
      this.client.end();
    } catch {
      // There is nobody left to say goodbye to.
    }
    this.socket.destroy();
    this.ending.abort(reason);
  }

  /** Starts `work` if the link is up, and stops waiting for it when the link ends. */
  async whileUp<T>(work: () => Promise<T>): Promise<T> {
    if (this.ended.aborted) throw this.ended.reason;
    try {
      return await abortable(work(), this.ended);
    } catch (error) {
      throw this.ended.aborted ? this.ended.reason : error;
    }
  }

  /** Any byte counts as a sign of life: ssh2's own keepalive would end a link whose replies wait behind data. */
  startKeepalive(): void {
    const { serverAliveInterval: seconds, serverAliveCountMax } = this.host;
    if (seconds === 0 || this.ended.aborted) return;
    let unanswered = 0;
    this.socket.on('data', () => {
      unanswered = 0;
    });
    this.keepalive = setInterval(() => {
      if (unanswered < Math.max(1, serverAliveCountMax)) {
        unanswered++;
        internalsOf(this.client)._callbacks.push(() => {});
        internalsOf(this.client)._protocol.ping();
      } else {
        this.close(linkLost(this.name, `it has not answered for ${counted(seconds * unanswered, 'second')}`));
      }
    }, toMilliseconds(seconds));
  }

  /** Undefined if the server refuses another session. */
  openSession(windowBytes = WINDOW_BYTES): Promise<Channel | undefined> {
    const { _chanMgr: channels, _protocol: protocol } = internalsOf(this.client);
    return this.whileUp(
      () =>
        new Promise((resolve) => {
          const id = channels.add((error, channel) => resolve(error ? undefined : this.track(channel)));
          protocol.session(id, windowBytes, PACKET_BYTES);
        }),
    );
  }

  /** Starts a command, a shell or a subsystem in a new session, and tells whether the server agreed. */
  start(channel: Channel, kind: 'exec' | 'shell' | 'subsystem', what = ''): Promise<boolean> {
    const internals = internalsOf(this.client);
    return this.whileUp(async () => {
      if (channel.outgoing.state !== 'open') return false;
      if (kind !== 'subsystem' && this.host.forwardedAgent) {
        // With no reply asked for, a server that forbids it still runs the command.
        internals._agentFwdEnabled = true;
        internals._protocol.openssh_agentForward(channel.outgoing.id, false);
      }
      return new Promise((resolve) => {
        channel._callbacks.push((failed) => resolve(!failed));
        if (kind === 'shell') internals._protocol.shell(channel.outgoing.id, true);
        else internals._protocol[kind](channel.outgoing.id, what, true);
      });
    });
  }

  /** Lets the host send more than 2 MiB a round trip. Only for a channel whose reader asks for all that it gets. */
  widen(channel: Channel): void {
    const topUp = (): void => {
      const used = WIDE_WINDOW_BYTES - channel.incoming.window;
      if (used >= WIDE_WINDOW_BYTES / 4) this.grant(channel, used);
    };
    topUp();
    channel.on('data', topUp);
  }

  /** Lets the host send that much more. */
  grant({ incoming, outgoing }: Channel, bytes: number): void {
    if (outgoing.state !== 'open') return;
    incoming.window += bytes;
    internalsOf(this.client)._protocol.channelWindowAdjust(outgoing.id, bytes);
  }

  /** Ends the session and what runs in it. */
  abandon(channel: Channel): void {
    const { id, state } = channel.outgoing;
    if (state === 'open' || state === 'eof') internalsOf(this.client)._protocol.signal(id, 'TERM');
    channel.close();
    channel.resume();
    channel.stderr.resume();
  }

  /** A connection made by the host. */
  openStream(target: Endpoint): Promise<Duplex> {
    return this.whileUp(
      () =>
        new Promise((resolve, reject) => {
          const opened = (error: Error | undefined, channel: ClientChannel): void => {
            if (!error) resolve(this.adopt(channel));
            else {
              const forbidden = 'reason' in error && error.reason === PROHIBITED;
              const why = printable(error.message.replace(/^.*?: ?/, '').slice(0, 200)) || 'it gave no reason';
              reject(notForwarded(this.name, describeEndpoint(target), forbidden ? undefined : why));
            }
          };
          if ('path' in target) this.client.openssh_forwardOutStreamLocal(target.path, opened);
          else this.client.forwardOut('127.0.0.1', 65535, target.host ?? 'localhost', target.port, opened);
        }),
    );
  }

  /** Has the host listen, and pass on each connection that it gets. */
  async listen(endpoint: Endpoint, accept: (stream: Duplex) => void): Promise<RemoteListener> {
    const listener = await this.whileUp(() => this.listeners.listen(endpoint, accept));
    if (listener) return listener;
    const message = `${this.name} refused to listen on ${describeEndpoint(endpoint)}. It may be in use, or the server may not allow forwarding.`;
    throw new YonderError('denied', message);
  }

  private adopt(channel: Duplex): Duplex {
    return channelStream(this.track(channel as Channel), this.ended, true);
  }

  private track(channel: Channel): Channel {
    this.channels.add(channel);
    channel.on('close', () => this.channels.delete(channel)).on('error', () => {});
    if (this.ended.aborted) channel.outgoing.state = 'closed';
    return channel;
  }
}
