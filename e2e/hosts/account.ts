import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { writeTree } from './scratch';

export const isRoot = process.getuid?.() === 0;
export const ACCOUNT_IDS = isRoot ? { uid: 54321, gid: 54321 } : { uid: userInfo().uid, gid: userInfo().gid };

/** A user that exists only for the processes that get `env`, through nss_wrapper. It is never root. */
export interface Account {
  user: string;
  password: string;
  home: string;
  env: Record<string, string>;
  /** Makes the user the owner of all that is in its home. */
  own(): void;
}

export function createAccount(folder: string): Account {
  const [user, password] = ['tester', 'open sesame'];
  const { uid, gid } = ACCOUNT_IDS;
  const home = join(folder, 'home');
  const hash = execFileSync('openssl', ['passwd', '-6', '-stdin'], { input: password, encoding: 'utf8' }).trim();
  mkdirSync(home);
  writeTree(folder, {
    passwd: `${user}:${hash}:${uid}:${gid}::${home}:/bin/sh\nroot:*:0:0::/:/bin/false\nsshd:*:54320:65534::/run/sshd:/bin/false\n`,
    group: `testers:x:${gid}:\nroot:x:0:\n`,
  });
  const own = (): void => void execFileSync('chown', ['-hR', `${uid}:${gid}`, home]);
  own();
  const env = {
    PATH: '/usr/sbin:/usr/bin:/sbin:/bin',
    LD_PRELOAD: 'libnss_wrapper.so',
    NSS_WRAPPER_PASSWD: join(folder, 'passwd'),
    NSS_WRAPPER_GROUP: join(folder, 'group'),
  };
  return { user, password, home, env, own };
}
