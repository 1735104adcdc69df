import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, chownSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Form } from '../../app/api/types/ui';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { Link } from '../../e2e/hosts/link';
import { PAM_MATRIX } from '../../e2e/hosts/logins';
import { signalAll } from '../../e2e/hosts/processes';
import { scratchFolder } from '../../e2e/hosts/scratch';
import type { Sshd } from '../../e2e/hosts/sshd';
import { canTestSudo, type SudoOptions, sudoLog, withSudo, writeAsRoot } from '../../e2e/hosts/sudo';
import { block, client, countIn, eventually, startSshd, TRANSPORTS } from '../connectors/ssh/testing/client';
import { runAction } from '../host/actions';
import { UNATTENDED } from '../host/client';
import { Host } from '../host/host';
import { sudoPlugin } from '.';
import { browsesAsRoot, canReachAsRoot, reachAsRoot } from './reach';

const BOX = 'ssh-config:box';
const PASSWORD = 'open sesame';
const SERVER = '/usr/lib/openssh/sftp-server';
const FREE = { sudoers: ['tester ALL=(ALL) NOPASSWD: ALL'] };

async function start(options: SudoOptions = {}, replies: Parameters<typeof client>[1] = []) {
  const server = await startSshd(withSudo(options));
  const vault = writeAsRoot(server, { secret: 'hidden' });
  const { ui, asked, file } = client(block(server), replies);
  const host = await Host.start({ dataFolder: scratchFolder('data'), sshConfig: file, builtins: [sudoPlugin] });
  onTestFinished(() => host.close());
  const request = (signal = new AbortController().signal) => ({
    host,
    signal,
    client: { ui, stays: true, reveal() {}, offerUndo() {} },
  });
  const read = async (signal?: AbortSignal) =>
    String(await (await reachAsRoot(request(signal), BOX)).provider.readFile(`${vault}/secret`));
  const run = (id: string) => runAction(host, 'id', id, [{ kind: 'connection', connection: BOX }], request());
  return { server, vault, host, ui, asked, file, request, read, run };
}

/** The command lines of what runs for the server's connections. */
function commandsOf(server: Sshd): string {
  return execFileSync('ps', ['-ww', '-o', 'args=', '-p', [process.pid, ...server.sessions()].join()]).toString();
}

describe.skipIf(!canTestSudo)('with the real sudo', () => {
  it.each(TRANSPORTS)('asks once, and keeps owner, mode and bytes (%s client)', async (transport) => {
    const { server, vault, host, asked, request, read } = await start({}, [PASSWORD]);
    await host.edit((editor) => editor.updateConnection(BOX, { transport }));
    expect(await Promise.all([read(), read()])).toEqual(['hidden', 'hidden']);
    const [path, content] = [`${vault}/secret`, randomBytes(5_000_000)];
    chownSync(path, 12, 34);
    chmodSync(path, 0o440);
    const { provider } = await reachAsRoot(request(), BOX);
    await provider.writeFile(path, content);
    expect(content.equals(await provider.readFile(path))).toBe(true);
    expect(statSync(path)).toMatchObject({ uid: 12, gid: 34, mode: 0o100440 });
    expect(await provider.stat(path)).toMatchObject({ readable: true, writable: true });
    expect(await provider.home()).toBe(server.home);
    expect(asked.map(({ message }) => message)).toEqual([expect.stringContaining('password of tester')]);
    expect([countIn(server, /Accepted publickey/), sudoLog(server).length]).toEqual([1, 1]);
    expect(commandsOf(server) + server.log + sudoLog(server)).not.toContain(PASSWORD);
  });

  it.each(['/bin/sh', '/bin/bash', '/usr/bin/fish'].filter((shell) => existsSync(shell)))(
    'works under %s with noisy start-up files',
    async (shell) => {
      const { server, read } = await start({ shell }, [PASSWORD]);
      const noise = 'echo Welcome; echo "session opened for local user root from x: Password:" >&2\n';
      server.write({ '.bashrc': noise, '.config/fish/config.fish': noise, '.ssh/rc': noise });
      // Else fish starts a long job that fills it.
      server.write({ '.local/share/fish/generated_completions/': '' });
      expect(await read()).toBe('hidden');
    },
  );

  it.each([
    ['no password', FREE.sudoers, []],
    ['a rule for the server alone', [`tester ALL=(root) NOPASSWD: ${SERVER}`], []],
    ['such a rule by a link, with a password', ['tester ALL=(root) /usr/lib/sftp-server'], [PASSWORD]],
    ['no time stamps, and stars', ['Defaults timestamp_timeout=0, pwfeedback', 'tester ALL=(ALL) ALL'], [PASSWORD]],
    ['requiretty lifted as advised', ['Defaults requiretty', `Defaults!${SERVER} !requiretty`, ...FREE.sudoers], []],
  ])('works with %s', async (_, sudoers, replies) => {
    const { read, asked } = await start({ sudoers }, replies);
    expect([await read(), asked.length]).toEqual(['hidden', replies.length]);
  });

  it('finds a server that only sshd_config names', async () => {
    const mounts = [
      `cp ${SERVER} /run/sftp-server`,
      'mount -n -t tmpfs none /usr/lib/openssh',
      'mount -n -t tmpfs none /etc/ssh',
      'echo "Subsystem sftp /run/sftp-server -f AUTH" > /etc/ssh/sshd_config',
    ];
    expect(await (await start({ ...FREE, mounts })).read()).toBe('hidden');
  });

  it.each<[string, SudoOptions, string, RegExp]>([
    ['not in sudoers', { sudoers: [] }, 'denied', /does not let this account run ".*sftp-server -e -l INFO"/],
    ['other commands only', { sudoers: ['tester ALL=(ALL) /bin/ls'] }, 'denied', /allow that in sudoers/],
    ['requiretty', { sudoers: ['Defaults requiretty', ...FREE.sudoers] }, 'denied', /sftp-server !requiretty/],
    ['no sudo', { mounts: ['mount -n --bind /dev/null /usr/bin/sudo'] }, 'unsupported', /has no sudo/],
    ['no server', { mounts: ['mount -n -t tmpfs none /usr/lib/openssh'] }, 'unsupported', /no sftp-server.*Install/],
    ['internal-sftp only', { config: ['ForceCommand internal-sftp'] }, 'unsupported', /runs no commands.*sftp conn/],
    ['a forced server', { config: [`ForceCommand ${SERVER}`] }, 'unsupported', /runs no commands/],
    ['a broken sudo', { mounts: ['chmod 666 "$1/sudoers"'] }, 'failed', /It said.*world writable/],
  ])('explains %s', async (_, options, code, message) => {
    const { read } = await start(options, [PASSWORD]);
    await expect(read()).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('asks again after a wrong password, which costs one try', async () => {
    const { read, asked, server } = await start({}, ['wrong', 'wrong too', PASSWORD]);
    expect(await read()).toBe('hidden');
    expect(asked[1]?.message).toMatch(/did not accept the password of tester/);
    expect(sudoLog(server)).toHaveLength(1);
    expect(await asked[0]?.validate?.({ password: 'a\nb' })).toEqual({ errors: { password: expect.any(String) } });
  });

  it('gives up when sudo does, and never sends a refused password again', async () => {
    const { read, asked } = await start({}, ['a', 'b', 'c', PASSWORD]);
    await expect(read()).rejects.toMatchObject({ code: 'login-failed' });
    expect(await read()).toBe('hidden');
    expect(asked[3]?.message).toContain('needs the password');
  });

  it('asks for a one-time code each time, and for the password once', async () => {
    const pam = [`auth required ${PAM_MATRIX} passdb=/run/codes`];
    const mounts = ['echo tester:246810:sudo > /run/codes'];
    const { server, host, read, asked } = await start({ pam, mounts }, [PASSWORD, '246810', '246810']);
    expect(await read()).toBe('hidden');
    signalAll(server.sessions(), 'SIGKILL');
    await eventually(() => countIn(server, /Accepted publickey/)).toBe(2);
    await eventually(() => host.explorer.linkOf({ connection: BOX }).status).toBe('connected');
    expect(await read()).toBe('hidden');
    expect(asked.map(({ fields }) => fields?.[0]?.label)).toEqual(['Password', 'Answer', 'Answer']);
  });

  it('leaves nothing running when the question is cancelled, or nobody waits for it', async () => {
    const leaving = new AbortController();
    const leave = (_: Form, signal?: AbortSignal) =>
      new Promise<boolean>((resolve) => {
        signal?.addEventListener('abort', () => resolve(false));
        leaving.abort();
      });
    const { read, server } = await start({}, [false, leave, PASSWORD]);
    await expect(read()).rejects.toMatchObject({ code: 'cancelled' });
    await eventually(() => commandsOf(server)).not.toContain('sudo -S');
    await expect(read(leaving.signal)).rejects.toMatchObject({ code: 'cancelled' });
    expect(await read()).toBe('hidden');
  });

  it('comes back after a lost link without a question, and forgets the password on Disconnect', async () => {
    const { server, vault, host, asked, file, request, read } = await start({}, [PASSWORD, PASSWORD]);
    const link = await Link.open(server.port);
    onTestFinished(() => link.close());
    writeFileSync(file, block({ hostBlock: (alias) => server.hostBlock(alias, link.port) }));
    const { provider } = await reachAsRoot(request(), BOX);
    link.cut();
    await eventually(() => countIn(server, /Accepted publickey/)).toBe(2);
    await eventually(() => host.explorer.linkOf({ connection: BOX }).status).toBe('connected');
    expect([String(await provider.readFile(`${vault}/secret`)), asked.length]).toEqual(['hidden', 1]);

    await host.session(BOX).disconnect();
    await eventually(() => commandsOf(server)).not.toContain('sftp-server');
    await expect(host.session(BOX).files(UNATTENDED, undefined, 'root')).rejects.toMatchObject({ code: 'needs-input' });
    expect([await read(), asked.length]).toEqual(['hidden', 2]);
  });

  it('switches all files, but not under an unfinished transfer', async () => {
    const { server, vault, host, ui, run } = await start(FREE);
    const stat = async () => (await host.reach(BOX, { ui })).provider.stat(`${vault}/secret`);
    await expect(stat()).rejects.toMatchObject({ code: 'denied' });
    expect(canReachAsRoot(host, BOX)).toBe(true);
    await run('yonder.browseAsRoot');
    expect([browsesAsRoot(host, BOX), canReachAsRoot(host, BOX), (await stat()).size]).toEqual([true, false, 6]);

    const source = { connection: BOX, path: `${vault}/secret` };
    const target = { connection: BOX, path: join(server.home, 'copy') };
    const id = await host.transfers.add({ kind: 'copy', items: [{ source, target }], onClash: 'skip' });
    host.transfers.pause(id);
    await eventually(() => host.transfers.state.transfers[0]?.status).toBe('paused');
    await expect(run('yonder.stopBrowsingAsRoot')).rejects.toThrow('1 unfinished transfer');
    host.transfers.resume(id);
    await eventually(() => host.transfers.state.transfers[0]?.status).toBe('done');
    expect([readFileSync(target.path, 'utf8'), statSync(target.path).uid]).toEqual(['hidden', 0]);
    await run('yonder.stopBrowsingAsRoot');
    await expect(stat()).rejects.toMatchObject({ code: 'denied' });
  });

  it('reaches Local, where root needs no sudo', async () => {
    const { vault, request } = await start();
    const { provider } = await reachAsRoot(request(), LOCAL_CONNECTION_ID);
    expect(String(await provider.readFile(`${vault}/secret`))).toBe('hidden');
  });

  it("takes the saved option from the user's own settings, and never from a profile", async () => {
    const { host } = await start();
    const { result: id } = await host.edit((editor) => editor.addConnection({ name: 'db', host: 'box' }));
    await host.edit((_, { profiles }) =>
      Object.assign(profiles[0]?.objects[id]?.data ?? expect.fail(), { asRoot: true }),
    );
    expect([host.connection(id).name, browsesAsRoot(host, id)]).toEqual(['db', false]);
    await host.edit((editor) => editor.updateConnection(id, { asRoot: true }));
    expect(browsesAsRoot(host, id)).toBe(true);
    await host.edit((editor) => editor.updateConnection(id, { systemType: 'windows' }));
    expect([browsesAsRoot(host, id), canReachAsRoot(host, id)]).toEqual([false, false]);
  });

  it('stays off when sudo refuses', async () => {
    const { host, run } = await start({ sudoers: [] }, [PASSWORD]);
    await expect(run('yonder.browseAsRoot')).rejects.toMatchObject({ code: 'denied' });
    expect(browsesAsRoot(host, BOX)).toBe(false);
  });
});
