import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Account, createAccount, isRoot } from './account';
import { descendantsOf, freePort, killTree, waitForPort } from './processes';
import { scratchFolder, writeTree } from './scratch';

export function generateKey(path: string, type = 'ed25519', passphrase = ''): string {
  rmSync(path, { force: true });
  execFileSync('ssh-keygen', ['-q', '-t', type, '-N', passphrase, '-C', 'test', '-f', path]);
  return path;
}

// Not internal-sftp: sshd closes nss_wrapper's files before it starts that, which loses owners and rewinds listings.
export const SFTP_SERVER =
  'LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_PASSWD=$HOME/../passwd NSS_WRAPPER_GROUP=$HOME/../group exec /usr/lib/sftp-server';

export interface SshdOptions {
  /** Lines of sshd_config. They come first, so they win. */
  config?: string[];
  /** The command that serves SFTP; `false` for a server without SFTP. */
  sftp?: string | false;
  env?: Record<string, string>;
  /** The start of a command line that prepares something and then becomes sshd. */
  launcher?(server: Sshd): string[];
}

/** A real OpenSSH server on loopback, with one user who can log in by key or password. */
export class Sshd {
  readonly folder = scratchFolder('sshd');
  readonly account: Account = createAccount(this.folder);
  readonly home = this.account.home;
  readonly hostKey = generateKey(join(this.folder, 'host_key'));
  readonly clientKey = generateKey(join(this.folder, 'client_key'));
  readonly authorizedKeys = join(this.folder, 'authorized_keys');
  readonly knownHosts = join(this.folder, 'known_hosts');
  /** What the server has logged so far. */
  log = '';
  private process?: ChildProcess;

  private constructor(
    readonly port: number,
    private readonly options: SshdOptions,
  ) {
    copyFileSync(`${this.clientKey}.pub`, this.authorizedKeys);
    writeFileSync(this.knownHosts, `yonder-test-${port} ${readFileSync(`${this.hostKey}.pub`, 'utf8')}`);
  }

  static async start(options: SshdOptions = {}): Promise<Sshd> {
    const server = new Sshd(await freePort(), options);
    await server.listen();
    return server;
  }

  /** Also starts it again after `stop`, on the same port. */
  async listen(): Promise<void> {
    const { config = [], sftp = SFTP_SERVER, env, launcher } = this.options;
    const lines = [
      ...config,
      `ListenAddress 127.0.0.1:${this.port}`,
      `HostKey ${this.hostKey}`,
      `AuthorizedKeysFile ${this.authorizedKeys}`,
      'PidFile none',
      'StrictModes no',
      'UsePAM no',
      'LogLevel VERBOSE',
      'MaxStartups 500',
      sftp ? `Subsystem sftp ${sftp}` : '',
    ];
    const file = join(writeTree(this.folder, { sshd_config: lines.join('\n') }), 'sshd_config');
    if (isRoot) mkdirSync('/run/sshd', { recursive: true });
    const [program, ...args] = [...(launcher?.(this) ?? []), '/usr/sbin/sshd', '-D', '-e', '-f', file];
    this.process = spawn(program, args, {
      env: { ...this.account.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.process.stderr?.on('data', (chunk) => {
      this.log += chunk;
    });
    await waitForPort(this.port, this.process, () => this.log);
  }

  /** A block of ssh config with which `alias` logs in without a question, directly or through a link on `port`. */
  hostBlock(alias: string, port = this.port): string {
    return `Host ${alias}
  HostName 127.0.0.1
  Port ${port}
  User ${this.account.user}
  IdentityFile ${this.clientKey}
  IdentitiesOnly yes
  HostKeyAlias yonder-test-${this.port}
  UserKnownHostsFile ${this.knownHosts}
  GlobalKnownHostsFile /dev/null
`;
  }

  /** Writes files into the user's home, as the user's own. */
  write(files: Record<string, string | Uint8Array>): void {
    writeTree(this.home, files);
    this.account.own();
  }

  /** The processes that serve open connections. */
  sessions(): number[] {
    return this.process?.pid ? descendantsOf(this.process.pid) : [];
  }

  /** Kills the server and every session. */
  async stop(): Promise<void> {
    if (this.process) await killTree(this.process);
  }
}
