import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { isRoot } from './account';
import { OtherServer } from './dropbear';
import { writeTree } from './scratch';
import type { Sshd } from './sshd';

/** Writes a proftpd.conf that ends with `config`, and gives the program and its arguments. */
export function proftpdCommand({ folder, port, account }: Sshd, config: string[]): [string, string[]] {
  const lines = [
    'ModulePath /usr/lib/proftpd',
    'ServerType standalone',
    'DefaultAddress 127.0.0.1',
    'SocketBindTight on',
    'UseIPv6 off',
    'UseReverseDNS off',
    `Port ${port}`,
    `PidFile ${join(folder, 'proftpd.pid')}`,
    `ScoreboardFile ${join(folder, 'scoreboard')}`,
    'DelayEngine off',
    'DelayTable none',
    'WtmpLog off',
    'AuthOrder mod_auth_unix.c',
    'AllowOverwrite on',
    ...(isRoot ? [] : [`User ${account.user}`, 'Group testers']),
    ...config,
  ];
  writeTree(folder, { 'proftpd.conf': `${lines.join('\n')}\n` });
  return ['/usr/sbin/proftpd', ['--nodaemon', '--config', join(folder, 'proftpd.conf')]];
}

/** A real ProFTPD on loopback that speaks SFTP and has no shell, with one user who can log in by key or password. */
export class Proftpd extends OtherServer {
  private constructor(
    place: Sshd,
    private readonly config: string[],
  ) {
    super(place);
  }

  /** `config` holds further lines of proftpd.conf. */
  static async start({ config = [] }: { config?: string[] } = {}): Promise<Proftpd> {
    const server = new Proftpd(await OtherServer.freePlace(), config);
    await server.listen();
    return server;
  }

  protected prepare(): [string, string[]] {
    const { folder, hostKey, clientKey } = this.place;
    writeTree(folder, { proftpd_keys: execFileSync('ssh-keygen', ['-e', '-f', `${clientKey}.pub`]) });
    return proftpdCommand(this.place, [
      'LoadModule mod_sftp.c',
      'SFTPEngine on',
      `SFTPHostKey ${hostKey}`,
      `SFTPAuthorizedUserKeys file:${join(folder, 'proftpd_keys')}`,
      ...this.config,
    ]);
  }
}
