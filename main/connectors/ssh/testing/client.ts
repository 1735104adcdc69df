import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import type { ConnectionInfo } from '../../../../app/api/types/connectors';
import type { Form, FormValues, Ui } from '../../../../app/api/types/ui';
import { YonderError } from '../../../../app/errors';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { Sshd, type SshdOptions } from '../../../../e2e/hosts/sshd';
import { SshConfig } from '../config';
import type { SecretStore } from '../secrets';
import { SshService } from '../ssh-service';

/** What ssh prefers takes a tenth of a second and more. */
export const QUICK_KEX = 'KexAlgorithms curve25519-sha256\n';

export const TRANSPORTS = ['builtin', 'system'] as const;

/** Text for a form's first field, the values of all its fields, true to confirm, false to cancel. */
type Answer = string | boolean | FormValues;
type Reply = Answer | ((form: Form, signal?: AbortSignal) => Promise<Answer>);

export function configFile(text: string | Uint8Array, others: Record<string, string> = {}): string {
  return join(writeTree(scratchFolder('config'), { config: text, ...others }), 'config');
}

/** A service for the host `box`. Its user gives `replies` in turn, and after them is not there to be asked. */
export function client(
  config: string,
  replies: Reply[] = [],
  connection: Partial<ConnectionInfo> = {},
  secrets?: SecretStore,
) {
  const asked: Form[] = [];
  const messages: string[] = [];
  const next = async (form: Form, signal?: AbortSignal) => {
    const reply = replies[asked.push(form) - 1];
    if (reply === undefined) throw new YonderError('needs-input', 'Nobody is there.');
    return typeof reply === 'function' ? reply(form, signal) : reply;
  };
  const ui = {
    message: async (text) => void messages.push(text),
    confirm: async (question, options) => (await next(question, options?.signal)) === true,
    form: async (form, options) => {
      const reply = await next(form, options?.signal);
      if (typeof reply === 'object') return reply;
      return reply === false ? undefined : { [form.fields?.[0]?.id ?? '']: reply };
    },
  } as Ui;
  const file = configFile(config);
  const info = { id: 'box', name: 'Box', host: 'box', systemType: 'linux', ...connection };
  const environment = { config: new SshConfig(file), secrets };
  const service = new SshService(info, environment);
  const losses: Error[] = [];
  const connect = (signal = new AbortController().signal) =>
    service.connect({ signal, ui, lost: (reason) => losses.push(reason) });
  onTestFinished(() => service.disconnect());
  return {
    service,
    info,
    environment,
    ui,
    file,
    asked,
    messages,
    losses,
    connect,
    labels: () => asked.map((form) => form.fields?.[0]?.label ?? form.title),
    /** Connects, and gives the name of the user that commands run as. */
    whoami: () => connect().then(async () => (await service.exec('echo $USER')).stdout.trim()),
    failure: () =>
      connect().then(
        () => Promise.reject(new Error('It connected.')),
        (error: YonderError) => error,
      ),
  };
}

export async function stoppedWithTest<Server extends { stop(): Promise<void> }>(starting: Promise<Server>) {
  const server = await starting;
  onTestFinished(() => server.stop());
  return server;
}

export function startSshd(options?: SshdOptions): Promise<Sshd> {
  return stoppedWithTest(Sshd.start(options));
}

export function eventually<T>(read: () => T) {
  return expect.poll(read, { timeout: 30_000, interval: 20 });
}

export function setEnv(name: string, value: string): void {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** Gives the socket of an agent that holds `keys`, in that order. */
export async function startAgent(keys: string[]): Promise<string> {
  const socket = join(scratchFolder('agent'), 'socket');
  const agent = spawn('ssh-agent', ['-D', '-a', socket], { stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void agent.kill());
  await once(agent.stdout, 'data');
  execFileSync('ssh-add', ['-q', ...keys], { env: { ...process.env, SSH_AUTH_SOCK: socket } });
  return socket;
}

export function keygen(...args: string[]): string {
  return execFileSync('ssh-keygen', ['-q', ...args], { encoding: 'utf8', stdio: 'pipe' });
}

/** A new key that `server` accepts. A passphrase is quick to check. */
export function authorizedKey(server: Sshd, passphrase = '', ...args: string[]): string {
  const key = join(scratchFolder('key'), 'id');
  keygen('-t', 'ed25519', '-a', '1', '-N', passphrase, '-f', key, ...args);
  appendFileSync(server.authorizedKeys, readFileSync(`${key}.pub`));
  return key;
}

export function countIn(server: Sshd, pattern: RegExp): number {
  return server.log.match(new RegExp(pattern, 'g'))?.length ?? 0;
}

/** `lines` win over the server's own block. With `keys`, those stand in place of its key. */
export function block(server: Pick<Sshd, 'hostBlock'>, lines: string[] = [], keys?: string[], alias = 'box'): string {
  const own = server.hostBlock(alias).replace(/.*IdentityFile.*\n/, (line) => (keys ? '' : line));
  return [`Host ${alias}`, ...lines, ...(keys ?? []).map((key) => `IdentityFile ${key}`), own, QUICK_KEX].join('\n');
}

export function publicLine(key: string): string {
  return readFileSync(`${key}.pub`, 'utf8').split(' ').slice(0, 2).join(' ').trim();
}

export function fingerprintOf(key: string): string {
  return execFileSync('ssh-keygen', ['-lf', `${key}.pub`], { encoding: 'utf8' }).split(' ')[1] ?? '';
}
