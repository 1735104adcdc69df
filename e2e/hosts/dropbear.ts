import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Account } from './account';
import { descendantsOf, killTree, waitForPort } from './processes';
import { Sshd } from './sshd';

/** Another SSH server in the place of an OpenSSH one that has stopped: it has the same port, user and keys. */
export abstract class OtherServer {
  readonly port: number;
  readonly account: Account;
  readonly home: string;
  readonly clientKey: string;
  /** What the server has logged so far. */
  log = '';
  private process?: ChildProcess;

  protected constructor(protected readonly place: Sshd) {
    ({ port: this.port, account: this.account, home: this.home, clientKey: this.clientKey } = place);
  }

  protected static async freePlace(): Promise<Sshd> {
    const place = await Sshd.start();
    await place.stop();
    return place;
  }

  /** Writes the server's files, and gives the program and its arguments. */
  protected abstract prepare(): [string, string[]];

  /** Also starts it again after `stop`, on the same port. */
  async listen(): Promise<void> {
    this.process = spawn(...this.prepare(), { env: this.account.env, stdio: ['ignore', 'ignore', 'pipe'] });
    this.process.stderr?.on('data', (chunk) => {
      this.log += chunk;
    });
    await waitForPort(this.port, this.process, () => this.log);
  }

  /** A block of ssh config with which `alias` logs in without a question, directly or through a link on `port`. */
  hostBlock(alias: string, port = this.port): string {
    return this.place.hostBlock(alias, port);
  }

  /** Writes files into the user's home, as the user's own. */
  write(files: Record<string, string | Uint8Array>): void {
    this.place.write(files);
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

/** A real dropbear on loopback, with one user who can log in by key or password. The user's home has a `.ssh`. */
export class Dropbear extends OtherServer {
  private constructor(
    place: Sshd,
    private readonly flags: string[],
  ) {
    super(place);
  }

  /** `flags` go on its command line. */
  static async start({ flags = [] }: { flags?: string[] } = {}): Promise<Dropbear> {
    const server = new Dropbear(await OtherServer.freePlace(), flags);
    await server.listen();
    return server;
  }

  protected prepare(): [string, string[]] {
    const { folder, hostKey, authorizedKeys } = this.place;
    const key = join(folder, 'dropbear_key');
    execFileSync('dropbearconvert', ['openssh', 'dropbear', hostKey, key], { stdio: 'pipe' });
    this.write({ '.ssh/authorized_keys': readFileSync(authorizedKeys) });
    execFileSync('chmod', ['-R', 'go-w', join(this.home, '.ssh')]);
    execFileSync('chmod', ['go-w', this.home]);
    const place = ['-p', `127.0.0.1:${this.port}`, '-r', key, '-P', join(folder, 'dropbear.pid')];
    // With -e, the user's processes know the user too.
    return ['/usr/sbin/dropbear', ['-F', '-E', '-e', ...place, ...this.flags]];
  }
}
