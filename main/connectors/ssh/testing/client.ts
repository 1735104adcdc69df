import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { ConnectionInfo } from '../../../../app/api/types/connectors';
import type { Form, Ui } from '../../../../app/api/types/ui';
import { YonderError } from '../../../../app/errors';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { Sshd, type SshdOptions } from '../../../../e2e/hosts/sshd';
import { SshConfig } from '../config';
import { SshService } from '../ssh-service';

/** Text for a form's one field, true to confirm, false to cancel. */
type Reply = string | boolean | ((form: Form, signal?: AbortSignal) => Promise<string | boolean>);

export function configFile(text: string | Uint8Array, others: Record<string, string> = {}): string {
  return join(writeTree(scratchFolder('config'), { config: text, ...others }), 'config');
}

/** A service for the host `box`. Its user gives `replies` in turn, and after them is not there to be asked. */
export function client(config: string, replies: Reply[] = [], connection: Partial<ConnectionInfo> = {}) {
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
      return reply === false ? undefined : { [form.fields?.[0]?.id ?? '']: reply };
    },
  } as Ui;
  const file = configFile(config);
  const info = { id: 'box', name: 'Box', host: 'box', systemType: 'linux', ...connection };
  const service = new SshService(info, { config: new SshConfig(file) });
  const losses: Error[] = [];
  const connect = (signal = new AbortController().signal) =>
    service.connect({ signal, ui, lost: (reason) => losses.push(reason) });
  onTestFinished(() => service.disconnect());
  return {
    service,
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

/** A server that stops with the test. */
export async function startSshd(options?: SshdOptions): Promise<Sshd> {
  const server = await Sshd.start(options);
  onTestFinished(() => server.stop());
  return server;
}

/** `lines` win over the server's own block. With `keys`, those stand in place of its key. */
export function block(server: Sshd, lines: string[] = [], keys?: string[], alias = 'box'): string {
  const own = server.hostBlock(alias).replace(/.*IdentityFile.*\n/, (line) => (keys ? '' : line));
  return [`Host ${alias}`, ...lines, ...(keys ?? []).map((key) => `IdentityFile ${key}`), own].join('\n');
}

export function publicLine(key: string): string {
  return readFileSync(`${key}.pub`, 'utf8').split(' ').slice(0, 2).join(' ').trim();
}

export function fingerprintOf(key: string): string {
  return execFileSync('ssh-keygen', ['-lf', `${key}.pub`], { encoding: 'utf8' }).split(' ')[1] ?? '';
}
