import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { User } from '../../e2e/support/user';

/** OpenSSH's `sftp`, with the user's ssh config. */
export async function runSftp(user: User, host: string, command: string): Promise<void> {
  const child = spawn('sftp', ['-q', '-F', join(user.home, '.ssh/config'), '-b', '-', host], {
    env: user.env,
    stdio: ['pipe', 'ignore', 'inherit'],
  });
  child.stdin.end(command);
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`sftp ended with status ${status}.`);
}
