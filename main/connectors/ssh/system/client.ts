import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import type { ConnectionInfo } from '../../../../app/api/types/connectors';
import { YonderError } from '../../../../app/errors';
import { printable, quoted } from '../../../../app/text/printable';
import type { HostSettings } from '../config/host-settings';
import { defaultKeyFiles, expandHome, userSshFolder } from '../local-files';

/** From here on, ssh marks a server's prompts as the server's, and logs which login method worked. */
const OLDEST = { major: 8, minor: 7 };

/** The version of the `ssh` on the PATH. Rejects, with the reason, if that cannot serve as a transport. */
export async function findSystemClient(signal: AbortSignal): Promise<string> {
  const unsupported = (why: string): YonderError => new YonderError('unsupported', why);
  if (process.platform === 'win32') {
    throw unsupported("Windows' ssh cannot share one login among channels, so only the built-in client works here.");
  }
  const said = await new Promise<string>((done) =>
    execFile('ssh', ['-V'], { signal, timeout: 20_000 }, (_error, _stdout, stderr) => done(stderr)),
  );
  const [version, major, minor] = /OpenSSH_(\d+)\.(\d+)\w*/.exec(said) ?? [];
  if (!version) throw unsupported("OpenSSH's client, ssh, is not on the PATH. Install it, or use the built-in client.");
  if ((Number(major) - OLDEST.major || Number(minor) - OLDEST.minor) >= 0) return version;
  throw unsupported(`The system's client is ${version}, and Yonder needs ${OLDEST.major}.${OLDEST.minor} or later.`);
}

/** Why a route is beyond the built-in client, as far as the config tells. */
export function reasonForSystemClient(route: HostSettings[]): string | undefined {
  for (const { alias, openSshOnly, proxyCommand = '' } of route) {
    if (openSshOnly.length > 0) return `The ssh config of ${printable(alias)} uses ${openSshOnly.join(' and ')}.`;
    // Only under the system's client do the questions of that ssh reach our dialogs.
    if (/^(exec\s+)?(\S*\/)?ssh\s/.test(proxyCommand)) return `The ProxyCommand of ${printable(alias)} runs ssh.`;
  }
  return undefined;
}

// ssh puts both names into lines for a shell, as for ProxyJump, and versions before 9.6 check neither.
const SAFE_HOST = /^(?!-)[\p{L}\p{N}_.:%+-]+$/u;
const SAFE_USER = /^(?!-)(?!.* -)[\p{L}\p{N}_.:%+@/\\ -]*[\p{L}\p{N}_.$-]$/u;

function check(name: string, safe: RegExp): string {
  if (safe.test(name)) return name;
  const message = `The system's ssh could take ${quoted(name)} for code or an option. Use a name of letters, digits, dots and dashes that does not begin with a dash.`;
  throw new YonderError('invalid', message);
}

function pathOption(keyword: string, paths: string[]): string {
  const words = paths.map((path) => `"${path.replace(/["\\]/g, '\\$&').replaceAll('%', '%%')}"`);
  return `${keyword}=${words.join(' ') || 'none'}`;
}

/** ssh takes the home folder from the user's account, and we take it from HOME. */
function homeIsMoved(): boolean {
  try {
    return userInfo().homedir !== homedir();
  } catch {
    return true;
  }
}

function configArguments(file: string | undefined, moved: boolean): string[] {
  if (file !== undefined) return ['-F', resolve(expandHome(file))];
  const own = join(userSshFolder(), 'config');
  return moved ? ['-F', existsSync(own) ? own : 'none'] : [];
}

/** For an ssh that logs in, opens `controlPath`, and does nothing else. */
export function masterArguments(
  { user, port, identityFile }: ConnectionInfo,
  target: HostSettings,
  configFile: string | undefined,
  controlPath: string,
): string[] {
  const moved = homeIsMoved();
  const everyKey = target.identityFiles.length > 0 ? target.identityFiles : defaultKeyFiles();
  const options = [
    'ControlMaster=yes',
    pathOption('ControlPath', [controlPath]),
    'ControlPersist=no',
    'ForkAfterAuthentication=no',
    'ClearAllForwardings=yes',
    'PermitLocalCommand=no',
    'RemoteCommand=none',
    'FingerprintHash=sha256',
    // Its clock would run on while a person logs in to a jump host.
    'ConnectTimeout=0',
    `ServerAliveInterval=${target.serverAliveInterval}`,
    ...(moved ? [pathOption('UserKnownHostsFile', target.userKnownHostsFiles)] : []),
    ...(moved ? everyKey : everyKey.slice(0, identityFile ? 1 : 0)).map((path) => pathOption('IdentityFile', [path])),
  ];
  return [
    ...['-v', '-N', '-T'],
    ...configArguments(configFile, moved),
    ...options.flatMap((option) => ['-o', option]),
    ...(user ? ['-l', check(user, SAFE_USER)] : []),
    ...(port ? ['-p', String(port)] : []),
    ...['--', check(target.alias, SAFE_HOST)],
  ];
}
