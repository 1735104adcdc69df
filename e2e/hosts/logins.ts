import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeTree } from './scratch';
import { generateKey, Sshd } from './sshd';

/** The label of the second prompt, and its answer. */
export const CODE = { label: 'OTP code', answer: '246810' };

const MULTIARCH = process.arch === 'arm64' ? 'aarch64-linux-gnu' : 'x86_64-linux-gnu';
export const PAM_MATRIX = `/usr/lib/${MULTIARCH}/pam_wrapper/pam_matrix.so`;

/** `password` is the account's, and `disguised-code` is the code asked for as "Password". */
type Prompt = 'password' | 'code' | 'disguised-code';

/** Each process of the server copies its service to /tmp, under one of few names, and a killed one leaves that. */
function removePamCopies(service: string): void {
  for (const name of readdirSync('/tmp').filter((one) => one.startsWith('pam.'))) {
    try {
      if (readFileSync(`/tmp/${name}/sshd`, 'utf8') === service) rmSync(`/tmp/${name}`, { recursive: true });
    } catch {
      // It is another server's.
    }
  }
}

/**
 * An OpenSSH server that asks `prompts` in turn through PAM, and takes no other login.
 * `config` comes first: `AuthenticationMethods publickey,keyboard-interactive` makes a key the first step.
 */
export async function startPromptingServer(
  prompts: Prompt[] = ['password', 'code'],
  config: string[] = [],
): Promise<Sshd> {
  const folder = scratchFolder('pam');
  // The module's prompt can't be set, so a copy has it overwritten by a text of the same length.
  const codeModule = readFileSync(PAM_MATRIX, 'latin1').replaceAll('Password: ', `${CODE.label}: `);
  const lines = prompts.map((prompt) => {
    const module = prompt === 'code' ? join(folder, 'pam_code.so') : PAM_MATRIX;
    return `auth required ${module} passdb=${join(folder, prompt === 'password' ? 'passwords' : 'codes')}`;
  });
  const service = [...lines, 'account required pam_permit.so', 'session required pam_permit.so', ''].join('\n');
  writeTree(folder, { 'services/sshd': service, 'pam_code.so': Buffer.from(codeModule, 'latin1') });
  const server = await Sshd.start({
    config: [...config, 'UsePAM yes', 'AuthenticationMethods keyboard-interactive'],
    env: {
      LD_PRELOAD: 'libnss_wrapper.so libpam_wrapper.so',
      PAM_WRAPPER: '1',
      PAM_WRAPPER_SERVICE_DIR: join(folder, 'services'),
    },
  });
  const { user, password } = server.account;
  writeTree(folder, { passwords: `${user}:${password}:sshd\n`, codes: `${user}:${CODE.answer}:sshd\n` });
  const stop = server.stop.bind(server);
  server.stop = () => stop().then(() => removePamCopies(service));
  return server;
}

interface JumpHost {
  server: Sshd;
  /** Of the only key in `config`. */
  passphrase: string;
  /** Blocks of ssh config: `jump`, and the alias, which reaches the target through it. Both host keys are known. */
  config: string;
}

/** A jump host in front of `target`, which takes an encrypted key. Stop its `server` afterwards. */
export async function startJumpHost(target: Pick<Sshd, 'hostBlock'>, alias: string): Promise<JumpHost> {
  const server = await Sshd.start({ config: ['AuthenticationMethods publickey'] });
  const passphrase = 'jump over it';
  const key = generateKey(join(server.folder, 'locked_key'), 'ed25519', passphrase);
  appendFileSync(server.authorizedKeys, readFileSync(`${key}.pub`));
  const jumpBlock = server.hostBlock('jump').replace(server.clientKey, key);
  return { server, passphrase, config: `${jumpBlock}${target.hostBlock(alias)}  ProxyJump jump\n` };
}
