import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRoot } from './account';
import { writeTree } from './scratch';
import type { Sshd, SshdOptions } from './sshd';

/** The real sudo reads only /etc, so its tests need root and a mount namespace with an /etc of its own. */
export const canTestSudo = isRoot && spawnSync('unshare', ['--mount', 'true']).status === 0;

export interface SudoOptions extends SshdOptions {
  /** Lines of sudoers. By default the user may run anything, with a password. */
  sudoers?: string[];
  /** Lines of PAM that follow the check of the password. */
  pam?: string[];
  shell?: string;
  /** Shell commands that change the server's own view of the file system. `$1` is the server's folder. */
  mounts?: string[];
}

/** For a server whose user has the real sudo. The machine's own /etc and accounts stay as they are. */
export function withSudo(options: SudoOptions = {}): SshdOptions {
  const { sudoers = ['tester ALL=(ALL) ALL'], pam = [], shell = '/bin/sh', mounts = [] } = options;
  const launcher = ({ folder }: Sshd): string[] => {
    const defaults = `Defaults !fqdn, !syslog, !lecture, !admin_flag, !mail_no_user, use_pty, loglinelen=0, logfile=${folder}/sudo.log`;
    const auth = ['auth requisite pam_unix.so nodelay', ...pam];
    writeTree(folder, {
      passwd: readFileSync(join(folder, 'passwd'), 'utf8').replace(/:\/bin\/sh$/m, `:${shell}`),
      sudoers: [defaults, ...sudoers, ''].join('\n'),
      'pam.d/sudo': [...auth, 'account required pam_permit.so', 'session required pam_permit.so', ''].join('\n'),
    });
    chmodSync(join(folder, 'sudoers'), 0o440);
    const script = [
      'for name in passwd group sudoers pam.d; do mount -n --bind "$1/$name" "/etc/$name"; done',
      'mount -n -t tmpfs -o mode=755 none /run',
      'mkdir /run/sshd',
      ...mounts,
      'shift',
      'exec "$@"',
    ];
    return ['unshare', '--mount', '--propagation', 'private', 'sh', '-ec', script.join('\n'), 'sh', folder];
  };
  return { ...options, launcher };
}

/** Writes files that only root can reach, and gives their folder. */
export function writeAsRoot(server: Sshd, files: Record<string, string>): string {
  const folder = writeTree(join(server.folder, 'vault'), files);
  chmodSync(folder, 0o700);
  return folder;
}

/** A line for each time that sudo ran or refused a command. */
export function sudoLog({ folder }: Sshd): string[] {
  const file = join(folder, 'sudo.log');
  return existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : [];
}
