import type { Duplex } from 'node:stream';
import { abortable } from '../../app/abort';
import type { ConnectionInfo } from '../../app/api/types/connectors';
import type { Subsystem } from '../../app/api/types/subsystems';
import type { Ui } from '../../app/api/types/ui';
import { cancelled, hasCode, throwIfAborted } from '../../app/errors';
import { printable } from '../../app/text/printable';
import type { Login } from '../connectors/files/file-system';
import type { CommandService } from '../connectors/process';
import { SftpProvider } from '../connectors/sftp/sftp-provider';
import { SftpSystem } from '../connectors/sftp/sftp-system';
import { UNATTENDED } from '../host/client';
import { filesSubsystem } from '../subsystems/files/subsystem';
import { askPassword } from './password-form';
import { type Answer, startServer } from './start-server';

/** Without /proc, the login would be taken for the owner of the home folder. */
class RootSystem extends SftpSystem {
  override async login(): Promise<Login> {
    return { uid: 0, groups: [0] };
  }
}

/** Ends a start that nobody waits for. Whoever joins it too late starts anew. */
const ABANDONED = cancelled();

/** A connection's files as root sees them. The server starts on first use, and again after a lost link. */
export class RootFiles {
  readonly subsystem: Subsystem;
  private readonly provider: SftpProvider;
  private readonly waiting = new Set<{ ui: Ui }>();
  private server?: AbortController;
  private isStarting = false;
  private password?: string;

  constructor(
    private readonly service: CommandService,
    private readonly connection: ConnectionInfo,
    caseSensitive: boolean,
  ) {
    this.provider = new SftpProvider(() => this.start(), { charset: connection.charset, System: RootSystem });
    this.subsystem = filesSubsystem(this.provider, { connection, caseSensitive });
  }

  /** One start, and one question, serve all who wait. It ends when the last of them gives up. */
  async connect(ui: Ui, signal?: AbortSignal): Promise<void> {
    throwIfAborted(signal);
    const waiter = { ui };
    this.waiting.add(waiter);
    try {
      await abortable(this.provider.system(), signal).catch((error: unknown) => {
        if (error !== ABANDONED) throw error;
        return abortable(this.provider.system(), signal);
      });
    } finally {
      this.waiting.delete(waiter);
      if (this.isStarting && this.waiting.size === 0) this.server?.abort(ABANDONED);
    }
  }

  /** Ends the server, and forgets the password. */
  disconnect(): void {
    this.password = undefined;
    this.server?.abort(cancelled());
  }

  private async start(): Promise<Duplex> {
    const name = printable(this.connection.name);
    const server = new AbortController();
    let given: string | undefined;
    const answer: Answer = async (prompt, signal) => {
      const turn = given === undefined ? 'first' : prompt.said === '' ? 'further' : 'again';
      if (turn === 'again') this.password = undefined;
      const known = turn === 'first' ? this.password : undefined;
      const ui = [...this.waiting].find((waiter) => waiter.ui !== UNATTENDED)?.ui ?? UNATTENDED;
      const text = known ?? (await askPassword(ui, name, prompt, turn, signal));
      if (turn !== 'further') given = text;
      return text;
    };
    this.server = server;
    this.isStarting = true;
    try {
      const stream = await startServer(this.service, name, answer, server.signal);
      if (!server.signal.aborted) this.password = given ?? this.password;
      return stream;
    } catch (error) {
      if (server.signal.aborted) throw server.signal.reason;
      // Where sudo allows one try, it refuses without asking again.
      if (!hasCode(error, 'disconnected', 'cancelled', 'needs-input')) this.password = undefined;
      throw error;
    } finally {
      this.isStarting = false;
    }
  }
}
