import type { Duplex } from 'node:stream';
import { YonderError } from '../../../app/errors';
import { joinSmall, LARGE_CHUNK } from '../files/buffers';
import { ignore } from '../files/refusal';
import { encodePacket, type Field, type Packet, protocolError, Type } from './packets';
import { excerpt, Splitter, START_UP_ADVICE } from './splitter';

const VERSION = 3;
const START_SECONDS = 30;
const ANSWERS_AT_ONCE = 64;

interface Waiter<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** Requests and their replies over one byte stream, any number at a time. When it ends, every call fails. */
export class Channel {
  /** The names of the server's extensions, once it has said hello. */
  readonly extensions: Promise<Set<string>>;
  private hello?: Waiter<Set<string>>;
  private failure?: YonderError;
  private readonly splitter = new Splitter();
  private readonly waiting = new Map<number, Waiter<Packet>>();
  private readonly startTimer = setTimeout(() => this.fail(this.startTimeout()), START_SECONDS * 1000).unref();
  private outgoing: Uint8Array[] = [];
  private held: Uint8Array[] = [];
  private readonly answered: [Waiter<Packet>, Packet][] = [];
  private isHandingOver = false;
  private lastId = 0;

  constructor(private readonly stream: Duplex) {
    this.extensions = new Promise((resolve, reject) => {
      this.hello = { resolve, reject };
    });
    this.extensions.catch(ignore);
    stream.on('data', (chunk: Buffer) => this.receive(chunk));
    stream.on('error', (error) => this.lose(error));
    stream.on('end', () => this.lose());
    stream.on('close', () => this.lose());
    if (stream.destroyed || stream.readableEnded) this.lose();
    else this.send(encodePacket(Type.init, [VERSION]));
    stream.resume();
  }

  get ended(): boolean {
    return this.failure !== undefined;
  }

  /**
   * An `early` request does not wait for the server's hello, which saves a round trip. Until then the other
   * end may be a shell, so it must hold nothing that a shell could take for code.
   */
  request(type: number, fields: Field[], early = false): Promise<Packet> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.lastId = (this.lastId + 1) >>> 0;
      const last = fields.at(-1);
      // File data is not copied into the packet.
      const parts =
        last instanceof Uint8Array && last.length >= LARGE_CHUNK
          ? [encodePacket(type, [this.lastId, ...fields.slice(0, -1), last.length], last.length), last]
          : [encodePacket(type, [this.lastId, ...fields])];
      this.waiting.set(this.lastId, { resolve, reject });
      if (this.hello && !early) this.held.push(...parts);
      else for (const part of parts) this.send(part);
    });
  }

  /** Ends the stream, and fails every request, now and later, with `error`. */
  fail(error: YonderError): void {
    if (this.failure) return;
    this.failure = error;
    clearTimeout(this.startTimer);
    this.hello?.reject(error);
    for (const waiter of this.waiting.values()) waiter.reject(error);
    this.waiting.clear();
    this.stream.destroy();
  }

  /** The requests of one turn leave together, so that they share an SSH packet. */
  private send(packet: Uint8Array): void {
    if (this.outgoing.push(packet) > 1) return;
    process.nextTick(() => {
      const packets = this.outgoing;
      this.outgoing = [];
      if (this.failure) return;
      try {
        for (const chunk of joinSmall(packets)) this.stream.write(chunk);
      } catch (error) {
        this.lose(error as Error);
      }
    });
  }

  private receive(chunk: Buffer): void {
    if (this.failure) return;
    try {
      this.splitter.push(chunk, (packet) => (this.hello ? this.start(packet, this.hello) : this.answer(packet)));
    } catch (error) {
      this.fail(error instanceof YonderError ? error : protocolError('a packet cannot be read'));
    }
    if (!this.isHandingOver) this.handOver();
  }

  private start(packet: Packet, hello: Waiter<Set<string>>): void {
    const version = packet.uint32();
    if (version !== VERSION) {
      throw new YonderError(
        'unsupported',
        `The server speaks SFTP version ${version}, and only version 3 is supported.`,
      );
    }
    const extensions = new Set<string>();
    while (!packet.ended) {
      extensions.add(packet.bytes().toString());
      packet.bytes();
    }
    clearTimeout(this.startTimer);
    this.hello = undefined;
    hello.resolve(extensions);
    for (const held of this.held) this.send(held);
    this.held = [];
  }

  private answer(packet: Packet): void {
    const id = packet.uint32();
    const waiter = this.waiting.get(id);
    if (!waiter) throw protocolError('it answered a request that was not made');
    this.waiting.delete(id);
    this.answered.push([waiter, packet]);
  }

  /** One chunk can hold a thousand answers, and what they set off must not all run in one turn. */
  private handOver(): void {
    for (const [waiter, packet] of this.answered.splice(0, ANSWERS_AT_ONCE)) waiter.resolve(packet);
    this.isHandingOver = this.answered.length > 0;
    if (this.isHandingOver) setImmediate(() => this.handOver());
  }

  private lose(cause?: NodeJS.ErrnoException): void {
    const endedByServer = !cause || cause.code === 'EPIPE' || cause.name === 'AbortError';
    if (this.hello && endedByServer) this.fail(this.noSftp());
    else this.fail(new YonderError('disconnected', 'The connection to the server was lost.', { cause }));
  }

  private noSftp(): YonderError {
    const { noise } = this.splitter;
    return new YonderError(
      'unsupported',
      noise.length > 0
        ? `The server has no SFTP for this login. It said ${excerpt(noise)} and ended. ${START_UP_ADVICE}`
        : 'The server has no SFTP: it ended the channel without an answer. Install or enable sftp-server on the host.',
    );
  }

  private startTimeout(): YonderError {
    const { noise } = this.splitter;
    const said = noise.length > 0 ? ` It said ${excerpt(noise)}.` : '';
    return new YonderError(
      'timeout',
      `The server did not start SFTP in ${START_SECONDS} seconds.${said} ${START_UP_ADVICE}`,
    );
  }
}
