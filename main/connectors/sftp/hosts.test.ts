import { chmodSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { isRoot } from '../../../e2e/hosts/account';
import { Dropbear } from '../../../e2e/hosts/dropbear';
import { Link } from '../../../e2e/hosts/link';
import { signalAll } from '../../../e2e/hosts/processes';
import { Proftpd } from '../../../e2e/hosts/proftpd';
import { writeTree } from '../../../e2e/hosts/scratch';
import { Sshd } from '../../../e2e/hosts/sshd';
import { fillFolder, listAll, namesIn } from '../testing/folders';
import { logIn } from '../testing/ssh-link';
import { SftpProvider } from './sftp-provider';

async function using<Server extends Sshd | Dropbear | Proftpd>(starting: Promise<Server>, config = '') {
  const server = await starting;
  onTestFinished(() => server.stop());
  const link = await Link.open(server.port);
  onTestFinished(() => link.close());
  const login = await logIn({ hostBlock: (alias) => server.hostBlock(alias, link.port) + config });
  onTestFinished(() => login.service.disconnect());
  return { server, link, ...login };
}

describe('accounts', () => {
  it('lists and reads on an SFTP-only account', async () => {
    const { server, provider } = await using(Sshd.start({ config: ['ForceCommand internal-sftp'] }));
    server.write({ a: 'text' });
    expect(await namesIn(provider, await provider.home())).toEqual(['a']);
    expect(String(await provider.readFile(`${server.home}/a`))).toBe('text');
  });

  it.runIf(isRoot)("starts where OpenSSH's chroot puts it", async () => {
    // sshd wants every folder above a chroot closed to others, which /tmp is not.
    const jail = writeTree(mkdtempSync('/run/yonder-jail-'), { 'upload/a': 'text' });
    onTestFinished(() => rmSync(jail, { recursive: true }));
    chmodSync(jail, 0o755);
    const config = [`ChrootDirectory ${jail}`, 'ForceCommand internal-sftp -d /upload'];
    const { provider } = await using(Sshd.start({ config }));
    expect(await provider.home()).toBe('/upload');
    expect(await namesIn(provider, '/')).toEqual(['upload']);
    expect(await provider.roots()).toMatchObject([{ path: '/', type: 'folder' }]);
    expect(String(await provider.readFile('/upload/a'))).toBe('text');
  });

  it.runIf(isRoot)("has home at the root in ProFTPD's chroot", async () => {
    const { server, provider } = await using(Proftpd.start({ config: ['DefaultRoot ~'] }));
    server.write({ a: 'text' });
    expect(await listAll(provider, await provider.home())).toMatchObject([{ path: '/a', writable: true }]);
    expect(String(await provider.readFile('/a'))).toBe('text');
  });

  it('passes over what a shell prints on start-up', async () => {
    const command = 'echo Welcome; printf "\\033[1m\\0no line end"; echo warning >&2; exec /usr/lib/sftp-server';
    const { server, provider } = await using(Dropbear.start({ flags: ['-c', command] }));
    server.write({ a: '' });
    expect(await namesIn(provider, await provider.home())).toEqual(['.ssh', 'a']);
  });

  it.each([
    [false as const, 'has no SFTP'],
    ['/missing/sftp-server', 'Install or enable sftp-server'],
    ['echo This account is closed', 'It said "This account is closed" and ended'],
  ])('says why there are no files with the subsystem %j, and commands still work', async (sftp, words) => {
    const { provider, service } = await using(Sshd.start({ sftp }));
    await expect(provider.home()).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining(words),
    });
    expect((await service.exec('echo alive')).stdout).toBe('alive\n');
  });
});

it("reads and writes names in the connection's character set", async () => {
  const { server, service, provider: utf8 } = await using(Sshd.start());
  const gbk = new SftpProvider(() => service.openSftp(), { charset: 'GBK' });
  writeFileSync(Buffer.from(`${server.home}/\xd6\xd0\xce\xc4`, 'latin1'), 'text');
  server.account.own();
  expect(await namesIn(gbk, server.home)).toEqual(['中文']);
  expect(await namesIn(utf8, server.home)).toEqual(['\udcd6\udcd0\udcce\udcc4']);
  expect(String(await gbk.readFile(`${server.home}/中文`))).toBe('text');
  await gbk.rename(`${server.home}/中文`, `${server.home}/文`);
  await expect(gbk.makeFolder(`${server.home}/😀`)).rejects.toThrow('a name in GBK cannot hold');
  expect(readdirSync(server.home, 'latin1')).toEqual(['\xce\xc4']);
});

describe('in the middle of a listing', () => {
  /** The listing has given its first batch, and the server has been frozen with more to give. */
  async function frozen(config?: string, signal?: AbortSignal) {
    const host = await using(Sshd.start(), config);
    const { server, provider } = host;
    const listing = provider.list(fillFolder(`${server.home}/many`, 3000), { signal })[Symbol.asyncIterator]();
    await listing.next();
    signalAll(server.sessions(), 'SIGSTOP');
    const drain = async () => {
      while (!(await listing.next()).done);
    };
    const calls = [drain(), provider.stat(server.home, { signal }), provider.readFile('/etc/hostname', { signal })];
    const codes = Promise.all(calls.map((call) => call.then(() => 'done').catch((error) => error.code)));
    return { ...host, codes };
  }

  type Host = Awaited<ReturnType<typeof frozen>>;

  it.each<[string, string, (host: Host) => unknown]>([
    ['the link is cut', '', ({ link }) => link.cut()],
    ['the server is killed', '', ({ server }) => signalAll(server.sessions(), 'SIGKILL')],
    ['the link falls silent', 'ServerAliveInterval 1\nServerAliveCountMax 2\n', () => {}],
  ])('every call fails when %s, and the next link works', async (_, config, fault) => {
    const host = await frozen(config);
    fault(host);
    expect(await host.codes).toEqual(['disconnected', 'disconnected', 'disconnected']);
    await expect(host.provider.stat('/')).rejects.toMatchObject({ code: 'disconnected' });
    await host.connect();
    expect(await namesIn(host.provider, host.server.home)).toEqual(['many']);
  });

  it('a new channel takes over when only the SFTP process dies', async () => {
    const { server, provider, codes } = await frozen();
    signalAll(server.sessions().slice(-1), 'SIGKILL');
    signalAll(server.sessions(), 'SIGCONT');
    expect(await codes).toEqual(['disconnected', 'disconnected', 'disconnected']);
    expect(await namesIn(provider, server.home)).toEqual(['many']);
  });

  it('a cancel does not wait for the server, and the channel stays usable', async () => {
    const stop = new AbortController();
    const { server, provider, codes } = await frozen('', stop.signal);
    stop.abort();
    expect(await codes).toEqual(['cancelled', 'cancelled', 'cancelled']);
    signalAll(server.sessions(), 'SIGCONT');
    expect(await listAll(provider, `${server.home}/many`)).toHaveLength(3000);
  });
});
