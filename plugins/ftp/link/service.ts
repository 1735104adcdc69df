import type { ConnectContext, ConnectionInfo, ConnectorService, ServiceContext } from '../../../app/api';
import { Failure } from '../errors';
import { workingFolder } from '../files/wire';
import { Pool } from './pool';
import { type Server, Session } from './session';
import { approve, PLAIN_WARNING } from './trust';

const SIGN_OF_WORK_MS = 4000;
const LONGEST_TIMEOUT_S = 3600;

export class FtpService implements ConnectorService {
  readonly user: string;
  readonly #server: Server;
  readonly #mostLogins: number;
  readonly #context: ServiceContext;
  #pool?: Pool;
  #pulse?: NodeJS.Timeout;

  constructor({ host, port, user, settings = {} }: ConnectionInfo, context: ServiceContext) {
    const { security = 'auto', timeout = '30', logins = '6' } = settings;
    const timeoutMs = Math.min(Number(timeout), LONGEST_TIMEOUT_S) * 1000;
    this.user = user || 'anonymous';
    this.#server = { host, port: port ?? (security === 'implicit' ? 990 : 21), security, timeoutMs };
    this.#mostLogins = Number(logins);
    this.#context = context;
  }

  async connect(connecting: ConnectContext): Promise<void> {
    this.disconnect();
    const pulse = this.#startPulse(() => true);
    try {
      this.#pool = await this.#logIn(connecting);
      this.#pulse = this.#startPulse(() => this.#pool?.isBusy === true);
    } finally {
      clearInterval(pulse);
    }
  }

  disconnect(): void {
    clearInterval(this.#pulse);
    this.#pool?.close();
    this.#pool = undefined;
  }

  _pool(): Pool {
    if (!this.#pool) throw new Failure('disconnected', 'The FTP server is not connected.');
    return this.#pool;
  }

  #startPulse(isBusy: () => boolean): NodeJS.Timeout {
    return setInterval(() => isBusy() && this.#context.stillWorking().catch(() => {}), SIGN_OF_WORK_MS).unref();
  }

  async #logIn(connecting: ConnectContext): Promise<Pool> {
    const { ui, signal, lost } = connecting;
    const { host, port, timeoutMs } = this.#server;
    // A server would not wait while the user reads a question, so the first look has a connection of its own.
    const { certificate, client } = await this.#open(async () => {}, signal);
    client.close();
    await approve(this.#server, certificate, this.#context.state, connecting);

    const open = (password: string, until?: AbortSignal): Promise<Session> =>
      this.#open(async (session) => {
        const shown = session.certificate;
        const vouchedFor = shown !== undefined && !shown.problem;
        if (certificate && !vouchedFor && shown?.fingerprint !== certificate.fingerprint)
          throw new Failure('host-key', `${host}:${port} no longer shows the certificate it had. Connect again.`);
        await session.logIn(this.user, password);
      }, until);
    let pool: Pool | undefined;
    const attempt = async (password: string): Promise<void> => {
      const first = await open(password, signal);
      const home = await workingFolder(first).catch(() => '/');
      pool = new Pool(first, { home, timeoutMs, most: this.#mostLogins, open: () => open(password), lost });
    };
    const account = `${certificate ? 'ftps' : 'ftp'}://${this.user}@${host}:${port}`;
    const notice = certificate ? undefined : PLAIN_WARNING;
    const explainGuest = (error: unknown): never => {
      if (!(error instanceof Failure && error.code === 'login-failed')) throw error;
      throw new Failure('login-failed', `${error.message} It was anonymous, so give the connection a user.`);
    };
    if (this.user === 'anonymous') await attempt('anonymous@').catch(explainGuest);
    else await this.#context.logIn({ ui, signal, account, notice, attempt });
    if (!pool || signal.aborted) {
      pool?.close();
      throw new Failure('cancelled', 'Cancelled.');
    }
    if (notice) ui.message(`${host}: ${notice}`, 'warning').catch(() => {});
    return pool;
  }

  async #open(then: (session: Session) => Promise<void>, signal?: AbortSignal): Promise<Session> {
    signal?.throwIfAborted();
    const session = new Session(this.#server);
    const close = (): void => session.client.close();
    signal?.addEventListener('abort', close);
    try {
      await session.greet();
      await then(session);
      return session;
    } catch (error) {
      close();
      throw error;
    } finally {
      signal?.removeEventListener('abort', close);
    }
  }
}
