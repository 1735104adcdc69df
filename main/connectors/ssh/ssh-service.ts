import type { Duplex } from 'node:stream';
import { abortable, onAbort } from '../../../app/abort';
import type { Cancellable } from '../../../app/api/types/common';
import type {
  ConnectContext,
  ConnectionInfo,
  ConnectorService,
  ExecOptions,
  ExecResult,
} from '../../../app/api/types/connectors';
import { cancelled, YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';
import { Answers, type Attempt, NO_QUESTIONS } from './attempt';
import { commandLine, runCommand } from './run-command';
import type { SshEnvironment } from './secrets';
import { channelStream } from './transport/channel-stream';
import { followRoute, planRoute } from './transport/route';
import { SessionPool } from './transport/session-pool';

export class SshService implements ConnectorService {
  private readonly name: string;
  /** Aborted by `disconnect`. */
  private wanted?: AbortController;
  private sessions?: SessionPool;

  constructor(
    private readonly connection: ConnectionInfo,
    private readonly environment: SshEnvironment,
  ) {
    this.name = printable(connection.name);
  }

  async connect({ signal, ui, lost }: ConnectContext): Promise<void> {
    this.disconnect();
    const wanted = new AbortController();
    this.wanted = wanted;
    const stopListening = onAbort(signal, () => wanted.abort());
    try {
      const { config } = this.environment;
      const warn = (text: string): void => void ui.message(text, 'warning').catch(() => {});
      const attempt: Attempt = { name: this.name, ui, warn, answers: new Answers(), signal: wanted.signal };
      const route = await planRoute(config, await config.resolve(this.connection, attempt), wanted.signal);
      const link = await followRoute(route, attempt);
      onAbort(wanted.signal, () => link.close());
      if (link.ended.aborted) throw wanted.signal.aborted ? cancelled() : link.ended.reason;
      this.sessions = new SessionPool(link, () =>
        followRoute(route, { ...attempt, ui: NO_QUESTIONS, signal: link.ended }),
      );
      onAbort(link.ended, () => {
        if (wanted.signal.aborted) return;
        this.disconnect();
        lost(link.ended.reason);
      });
    } finally {
      stopListening();
    }
  }

  /** Also cancels a `connect` that is under way. */
  disconnect(): void {
    this.sessions = undefined;
    this.wanted?.abort();
    this.wanted = undefined;
  }

  async exec(command: string, options: ExecOptions = {}): Promise<ExecResult> {
    const line = commandLine(command, options.cwd, this.connection.systemType === 'windows' ? 'windows' : 'posix');
    return runCommand(await this.connected().open('command', options.signal), line, options);
  }

  /** A new channel with the sftp subsystem started. If the link dies, it is destroyed with a `disconnected` error. */
  async openSftp({ signal }: Cancellable = {}): Promise<Duplex> {
    const { link, channel } = await this.connected().open('lasting', signal);
    const stream = channelStream(channel, link.ended);
    try {
      if (await abortable(link.start(channel, 'subsystem', 'sftp'), signal)) return stream;
      const message = `${this.name} has no SFTP, so its files cannot be shown. Its administrator can add "Subsystem sftp internal-sftp" to sshd_config.`;
      throw new YonderError('unsupported', message);
    } catch (error) {
      stream.destroy();
      throw error;
    }
  }

  private connected(): SessionPool {
    if (!this.sessions) throw new YonderError('disconnected', `${this.name} is not connected.`);
    return this.sessions;
  }
}
