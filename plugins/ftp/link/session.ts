import { isIP, type Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { Client, FTPError } from 'basic-ftp';
import { Failure, replyText, toFailure } from '../errors';

export interface Server {
  host: string;
  port: number;
  security: string;
  timeoutMs: number;
}

export interface Certificate {
  fingerprint: string;
  subject: string;
  issuer: string;
  validTo: string;
  /** Why no authority vouches for it under this host's name. */
  problem?: string;
}

/** One control connection. It does one thing at a time, and its text has one character for each byte. */
export class Session {
  readonly client: Client;
  /** Missing without TLS. */
  certificate?: Certificate;
  features = new Map<string, string>();
  /** Resolves once the latest data connection has resumed this TLS session, or shown the same certificate. */
  dataChecked = Promise.resolve();

  constructor(private readonly server: Server) {
    this.client = new Client(server.timeoutMs);
    this.client.ftp.encoding = 'latin1';
    this.watchDataConnections();
  }

  /** Goes as far as TLS. The caller must judge `certificate` before it logs in. */
  async greet(): Promise<void> {
    const { client } = this;
    const { host, port, security } = this.server;
    const tls = { host, servername: isIP(host) ? undefined : host, rejectUnauthorized: false };
    try {
      await (security === 'implicit' ? client.connectImplicitTLS(host, port, tls) : client.connect(host, port));
      client.ftp.socket.setNoDelay(true);
      if (security === 'auto' || security === 'explicit') await this.startTls(tls);
    } catch (error) {
      if (error instanceof Failure) throw error;
      const { code, message } = error as NodeJS.ErrnoException;
      if (/^ERR_SSL|^EPROTO/.test(String(code)))
        throw new Failure('protocol', `TLS with ${host}:${port} failed (${code}). Check the port and the encryption.`);
      const cause = code === 'ECONNREFUSED' ? 'it refused the connection' : message.replace(/ \(\w+ socket\)|\.$/, '');
      throw new Failure('unreachable', `Cannot reach ${host}:${port}: ${cause || code}.`);
    }
    const { socket } = client.ftp;
    if (!(socket instanceof TLSSocket)) return;
    const { fingerprint256, subject, issuer, valid_to } = socket.getPeerCertificate();
    if (!fingerprint256) throw new Failure('host-key', `${host}:${port} showed no certificate.`);
    this.certificate = {
      fingerprint: fingerprint256,
      subject: String(subject?.CN ?? ''),
      issuer: String(issuer?.CN ?? ''),
      validTo: valid_to,
      problem: socket.authorized ? undefined : String(socket.authorizationError),
    };
  }

  async logIn(user: string, password: string): Promise<void> {
    const { client } = this;
    if (/[\r\n\0]/.test(user + password))
      throw new Failure('login-failed', 'FTP cannot send a user or a password that has a line break.');
    const bytes = (text: string): string => Buffer.from(text).toString('latin1');
    await client.login(bytes(user), bytes(password)).catch((error: unknown) => {
      if (!(error instanceof FTPError)) throw toFailure(error);
      const text = replyText(error);
      // A server that is full says nothing about the password.
      const isFull = error.code < 500 || /maximum|too many/i.test(text);
      throw new Failure(isFull ? 'unreachable' : 'login-failed', `${this.server.host} refused the login: ${text}.`);
    });
    try {
      this.features = await client.features();
      if (this.features.has('UTF8')) await client.sendIgnoringError('OPTS UTF8 ON');
      await client.send('TYPE I');
      if (this.certificate) for (const command of ['PBSZ 0', 'PROT P']) await client.send(command);
    } catch (error) {
      if (!(error instanceof FTPError)) throw toFailure(error);
      throw new Failure('protocol', `The server refused binary or encrypted transfers: ${replyText(error)}.`);
    }
  }

  private async startTls(options: Parameters<Client['useTLS']>[0]): Promise<void> {
    const { host, port, security, timeoutMs } = this.server;
    let timer: NodeJS.Timeout | undefined;
    // The library sets no limit on the handshake.
    const overdue = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error('it did not finish the TLS handshake')), timeoutMs);
    });
    try {
      await Promise.race([this.client.useTLS(options), overdue]);
    } catch (error) {
      if (!(error instanceof FTPError) || error.code === 421) throw error;
      if (security === 'explicit')
        throw new Failure('unsupported', `${host}:${port} offers no TLS, which this connection requires.`);
    } finally {
      clearTimeout(timer);
    }
  }

  private watchDataConnections(): void {
    const { client } = this;
    let prepare = client.prepareTransfer;
    const watched: typeof prepare = async (ftp) => {
      const reply = await prepare(ftp);
      // The library replaces this member with the first passive mode that works.
      if (client.prepareTransfer !== watched) [prepare, client.prepareTransfer] = [client.prepareTransfer, watched];
      if (ftp.dataSocket) this.adopt(ftp.dataSocket);
      return reply;
    };
    client.prepareTransfer = watched;
  }

  private adopt(data: Socket): void {
    // A server that refuses a file resets this socket before it says why, and the library's last two listeners would
    // end the login for that. A transfer that has begun still fails with its socket.
    for (const event of ['error', 'close']) data.off(event, data.listeners(event).at(-1) as () => void);
    data.on('error', () => {}).setNoDelay(true);
    if (!(data instanceof TLSSocket)) return;
    this.dataChecked = new Promise((resolve) => {
      data.prependOnceListener('secureConnect', () => {
        if (data.isSessionReused() || data.getPeerCertificate().fingerprint256 === this.certificate?.fingerprint)
          return resolve();
        const failure = new Failure('host-key', 'The data connection showed another certificate than the login.');
        this.client.ftp.closeWithError(failure);
      });
    });
  }
}
