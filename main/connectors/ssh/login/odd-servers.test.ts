import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { delay } from '../../../../app/abort';
import { scratchFolder } from '../../../../e2e/hosts/scratch';
import { generateKey } from '../../../../e2e/hosts/sshd';
import { HostKeyCheck } from '../host-keys/host-key-check';
import { client, eventually, TRANSPORTS } from '../testing/client';

/** The config for a server that logs in as OpenSSH cannot be made to. */
async function serve(onLogin, options = {}) {
  const hostKeys = [readFileSync(generateKey(join(scratchFolder('key'), 'key')))];
  const server = new ssh2.Server({ hostKeys, ...options }, (link) => {
    link.on('error', () => {}).on('authentication', (context) => onLogin(context, link));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const known = 'UserKnownHostsFile /dev/null\nStrictHostKeyChecking accept-new';
  return `HostName 127.0.0.1\nPort ${server.address().port}\nUser ann\nIdentityFile none\n${known}`;
}

const only = (method, onLogin) => (context, link) =>
  context.method === method ? onLogin(context, link) : context.reject([method]);

test.each([0, 300])('a banner is shown if the server waits for an approval, with a disk of %i ms', async (ms) => {
  // This server sends its banner unasked, so it can come while the host key is being saved.
  const remember = vi.spyOn(HostKeyCheck.prototype, 'remember').mockImplementation(() => delay(ms));
  onTestFinished(() => remember.mockRestore());
  let approve: () => void;
  const config = await serve(
    (context) => {
      approve = () => context.accept();
    },
    { banner: 'Approve this \x1b[2Jlogin' },
  );
  const box = client(config);
  const connecting = box.connect();
  await eventually(() => box.messages).toEqual(['Box says: Approve this \\x1B[2Jlogin']);
  approve();
  await connecting;
});

test('several prompts of one round share a form', async () => {
  const prompts = [
    { prompt: 'Name: ', echo: true },
    { prompt: 'Pick one\nPIN: ', echo: false },
  ];
  const ask = (context) =>
    context.prompt(prompts, 'Gate', (answers) => (answers.join() === 'ann,1' ? context.accept() : context.reject()));
  const box = client(await serve(only('keyboard-interactive', ask)), [{ answer0: 'ann', answer1: '1' }]);
  await box.connect();
  expect(box.asked).toMatchObject([
    {
      message: expect.stringMatching(/asks:\nGate\nPick one$/),
      fields: [
        { label: 'Name', type: 'text' },
        { label: 'PIN', type: 'password' },
      ],
    },
  ]);
});

test('endless rounds are refused', async () => {
  const ask = (context) => context.prompt([], () => ask(context));
  expect(await client(await serve(only('keyboard-interactive', ask))).failure()).toMatchObject({ code: 'protocol' });
});

describe.each(TRANSPORTS)('%s', (transport) => {
  test('a server that hangs up on a kept password gets it twice, and then no more', async () => {
    const heard = [];
    const check = (context, link) => (heard.push(context.password) === 1 ? context.accept() : link._sock.destroy());
    const box = client(await serve(only('password', check)), ['secret'], { transport });
    await box.connect();
    const codes = [(await box.failure()).code, (await box.failure()).code, (await box.failure()).code];
    expect([codes, heard.length]).toEqual([['disconnected', 'disconnected', 'needs-input'], 3]);
  });

  test.each(['One-time password: ', "Enter passphrase for key '/k': ", "bob@other's password\n: "])(
    'no kept secret is given for the prompt %j',
    async (prompt) => {
      const heard = [];
      const ask = (context) => context.prompt(prompt, (answers) => heard.push(...answers) && context.accept());
      const store = { available: true, get: async () => 'kept' };
      await client(await serve(only('keyboard-interactive', ask)), ['typed'], { transport }, store).connect();
      expect(heard).toEqual(['typed']);
    },
  );
});
