import type { Duplex } from 'node:stream';
import { abortable, onAbort } from '../../../app/abort';
import type { Cancellable } from '../../../app/api/types/common';
import type { ConnectContext, ConnectionInfo, ExecOptions, ExecResult } from '../../../app/api/types/connectors';
import { cancelled, YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';
import { collectOutput } from '../collect-output';
import type { CommandService, RunningCommand, SpawnOptions } from '../process';
import { Answers } from './answers';
import { NO_QUESTIONS } from './attempt';
import type { Endpoint } from './config/addresses';
import type { HostSettings } from './config/host-settings';
import { Dialer } from './dialer';
import { commandLine, startCommand } from './run-command';
import type { SshEnvironment } from './secrets';
import { NO_TRACE, type Trace } from './trace';
import { channelStream } from './transport/channel-stream';
import type { RemoteListener } from './transport/remote-listeners';
import { type Session, SessionPool } from './transport/session-pool';

type LinkEvent = 'connected' | 'lost' | 'disconnected';

/** The link to one host, over either transport. Accepted answers last until `disconnect`. */
export class SshService implements CommandService {
  readonly spawnsCommands = true;
  private readonly name: string;
  private readonly watchers = new Set<(event: LinkEvent) => void>();
  private answers?: Answers;
  /** Aborted to end the link, or the attempt at one. */
  private wanted?: AbortController;
  private sessions?: SessionPool;

  constructor(
    private readonly connection: ConnectionInfo,
    private readonly environment: SshEnvironment,
    private readonly trace: Trace = NO_TRACE,
  ) {
    this.name = printable(connection.name);
  }

  /** Trying again may help if it fails with `unreachable`, `timeout` or `disconnected`, and not otherwise. */
  async connect({ signal, ui, lost }: ConnectContext): Promise<void> {
    this.dropLink('lost');
    const wanted = new AbortController();
    this.wanted = wanted;
    this.answers ??= new Answers(this.environment.secrets);
    const stopListening = onAbort(signal, () => wanted.abort());
    try {
      const warn = (text: string): void => void ui.message(text, 'warning').catch(() => {});
      const caller = { name: this.name, ui, warn, answers: this.answers, signal: wanted.signal };
      const dialer = await Dialer.plan(this.connection, this.environment.config, wanted.signal, this.trace);
      const link = await dialer.open(caller, this.trace);
      onAbort(wanted.signal, () => link.close());
      if (link.ended.aborted) throw wanted.signal.aborted ? cancelled() : link.ended.reason;
      this.sessions = new SessionPool(link, () =>
        dialer.open({ ...caller, ui: NO_QUESTIONS, signal: link.ended }, NO_TRACE),
      );
      onAbort(link.ended, () => {
        if (wanted.signal.aborted) return;
        this.dropLink('lost');
        lost(link.ended.reason);
      });
      this.announce('connected');
    } finally {
      stopListening();
    }
  }

  /** Also cancels a `connect` that is under way. */
  disconnect(): void {
    this.answers = undefined;
    this.dropLink();
    this.announce('disconnected');
  }

  /** For as long as the service lives. */
  watchLink(watcher: (event: LinkEvent) => void): void {
    this.watchers.add(watcher);
  }

  exec(command: string, options: ExecOptions = {}): Promise<ExecResult> {
    return collectOutput(this, command, options);
  }

  async spawn(command: string, { cwd, signal, lasting }: SpawnOptions = {}): Promise<RunningCommand> {
    const line = commandLine(command, cwd, this.connection.systemType === 'windows' ? 'windows' : 'posix');
    return startCommand(await this.connected().open(lasting ? 'lasting' : 'command', signal), line, signal);
  }

  /** Its reader must grant the host more room as it reads. */
  async openTerminalSession(signal: AbortSignal): Promise<Session> {
    return this.connected().open('terminal', signal);
  }

  /** A new channel with the sftp subsystem started. If the link dies, it is destroyed with a `disconnected` error. */
  async openSftp({ signal }: Cancellable = {}): Promise<Duplex> {
    return this.startSftp(await this.connected().open('lasting', signal), signal);
  }

  /** As `openSftp`, but only if a session is free at once. */
  async openSpareSftp(): Promise<Duplex | undefined> {
    const session = await this.connected().openSpare();
    return session && this.startSftp(session);
  }

  private async startSftp({ link, channel }: Session, signal?: AbortSignal): Promise<Duplex> {
    const stream = channelStream(channel, link.ended);
    try {
      if (await abortable(link.start(channel, 'subsystem', 'sftp'), signal)) {
        link.widen(channel);
        return stream;
      }
      const message = `${this.name} has no SFTP, so its files cannot be shown. Its administrator can add "Subsystem sftp internal-sftp" to sshd_config.`;
      throw new YonderError('unsupported', message);
    } catch (error) {
      stream.destroy();
      throw error;
    }
  }

  /** What the ssh config says about the host now. Needs no link. */
  settings(options?: Cancellable): Promise<HostSettings> {
    return this.environment.config.resolve(this.connection, options);
  }

  /** A connection that the host makes. Each side can end its writing by itself. */
  async openStream(target: Endpoint): Promise<Duplex> {
    return this.connected().first.openStream(target);
  }

  /** Has the host listen until the link ends, and pass on each connection that it gets. */
  async listen(endpoint: Endpoint, accept: (stream: Duplex) => void): Promise<RemoteListener> {
    return this.connected().first.listen(endpoint, accept);
  }

  private dropLink(event?: LinkEvent): void {
    const wasUp = this.sessions !== undefined;
    this.sessions = undefined;
    this.wanted?.abort();
    this.wanted = undefined;
    if (wasUp && event) this.announce(event);
  }

  private announce(event: LinkEvent): void {
    for (const watcher of this.watchers) watcher(event);
  }

  private connected(): SessionPool {
    if (!this.sessions) throw new YonderError('disconnected', `${this.name} is not connected.`);
    return this.sessions;
  }
}
