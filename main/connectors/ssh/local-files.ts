import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { YonderError } from '../../../app/errors';
import { decodeText } from '../../../app/text/decode';
import { printable } from '../../../app/text/printable';

export function localUser(): string {
  try {
    return userInfo().username;
  } catch {
    // In a container the user may have no entry.
    return process.env.USER ?? process.env.USERNAME ?? '';
  }
}

export function userSshFolder(): string {
  return join(homedir(), '.ssh');
}

export function defaultKeyFiles(): string[] {
  return ['id_rsa', 'id_ecdsa', 'id_ecdsa_sk', 'id_ed25519', 'id_ed25519_sk'].map((name) =>
    join(userSshFolder(), name),
  );
}

export function systemSshFolder(): string {
  return process.platform === 'win32' ? join(process.env.ProgramData ?? 'C:\\ProgramData', 'ssh') : '/etc/ssh';
}

export function expandHome(path: string): string {
  const [prefix, user] = /^~([^\\/]*)/.exec(path) ?? [];
  return prefix && (!user || user === localUser()) ? homedir() + path.slice(prefix.length) : path;
}

/** A line that is not UTF-8 is read as Latin-1, and leaves the other lines as they are. */
function decodeLines(bytes: Buffer, path: string, onGuess?: (line: number) => void): string {
  try {
    return decodeText(bytes, path);
  } catch {
    const lines = bytes
      .toString('latin1')
      .split(/\r\n?|\n/)
      .map((line, index) => {
        const own = Buffer.from(line, 'latin1');
        if (isUtf8(own)) return own.toString();
        onGuess?.(index + 1);
        return line;
      });
    return lines.join('\n');
  }
}

/** The text of a config, key or known-hosts file; undefined if it is missing. A device reads as empty. */
export function readLocalText(path: string, limitMiB: number, onGuess?: (line: number) => void): string | undefined {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new YonderError('is-a-folder', `${printable(path)} is a folder, not a file.`);
    if (stats.size > limitMiB * 1024 * 1024) {
      throw new YonderError('too-large', `${printable(path)} is larger than ${limitMiB} MiB.`);
    }
    return stats.isFile() ? decodeLines(readFileSync(path), path, onGuess) : '';
  } catch (cause) {
    if (cause instanceof YonderError) throw cause;
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    if (code === 'EACCES') throw new YonderError('denied', `You have no permission to read ${printable(path)}.`);
    throw new YonderError('failed', `${printable(path)} cannot be read (${code}).`, { cause });
  }
}
