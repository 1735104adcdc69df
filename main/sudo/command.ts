import { quoteForShell } from '../../app/commands/quote';

/** Where the Linux distributions, the BSDs, macOS and the commercial Unixes keep it. */
const SERVER_PATHS = [
  '/usr/lib/openssh/sftp-server',
  '/usr/libexec/openssh/sftp-server',
  '/usr/lib/ssh/sftp-server',
  '/usr/libexec/ssh/sftp-server',
  '/usr/lib64/ssh/sftp-server',
  '/usr/lib64/misc/sftp-server',
  '/usr/lib/misc/sftp-server',
  '/usr/libexec/sftp-server',
  '/usr/lib/sftp-server',
  '/usr/sbin/sftp-server',
  '/opt/ssh/libexec/sftp-server',
  '/usr/local/libexec/sftp-server',
  '/opt/libexec/sftp-server',
  '/run/current-system/sw/libexec/sftp-server',
];

/**
 * They make the server say on stderr that it runs. Until then, what is sent might be read as a password, and a
 * sudoers rule for the server alone leaves no room for a shell that could say so.
 */
export const SERVER_ARGUMENTS = '-e -l INFO';
export const SERVER_RUNS = /session opened for local user (\S+) from/;

/** The first input. The script reads it, while a forced SFTP server ends on it at once, and does not wait for ever. */
export const GREETING = '# yonder\n';

/**
 * One line that any login shell hands to sh. On stderr it says `MARK:server:PATH` or `MARK:missing:WHAT`, and sudo
 * asks with `MARK:password:USER:`.
 */
export function sudoCommand(mark: string): string {
  const missing = (what: string): string => `{ echo ${mark}:missing:${what} >&2; exit 127; }`;
  const configured = `awk 'tolower($1) == "subsystem" && $2 == "sftp" && $3 ~ "^/.*sftp-server$" { print $3 }' /etc/ssh/sshd_config 2>/dev/null`;
  const script = [
    'read greeting',
    'LC_ALL=C; export LC_ALL; PATH=$PATH:/usr/bin:/usr/local/bin; server=',
    `for path in ${SERVER_PATHS.join(' ')} \`${configured}\`; do if [ -x "$path" ]; then server=$path; break; fi; done`,
    `[ -n "$server" ] || ${missing('sftp-server')}`,
    `echo "${mark}:server:$server" >&2`,
    `[ "\`id -u\`" = 0 ] && exec "$server" ${SERVER_ARGUMENTS}`,
    `command -v sudo >/dev/null || ${missing('sudo')}`,
    `exec sudo -S -p ${mark}:password:%p: -u root -- "$server" ${SERVER_ARGUMENTS}`,
  ];
  return `exec /bin/sh -c ${quoteForShell(script.join('; '), 'posix')}`;
}
