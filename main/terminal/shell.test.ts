import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Dropbear } from '../../e2e/hosts/dropbear';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { Sshd } from '../../e2e/hosts/sshd';
import { rigOf } from '../search/testing/rig';
import { type OpenTerminal, terminalsOf } from './open-terminals';
import { runShell } from './shell';

const ends: (() => unknown)[] = [];
afterEach(async () => {
  for (const end of ends.splice(0).reverse()) await end();
  vi.unstubAllEnvs();
});

const until = (read: () => unknown) => expect.poll(read, { timeout: 15_000 });

/** Without a server, it is this machine. */
async function reach(server?: Sshd | Dropbear, fields = {}) {
  if (server) ends.push(() => server.stop());
  const home = server?.home ?? scratchFolder('home');
  if (!server) vi.stubEnv('HOME', home).stubEnv('SHELL', '/bin/sh');
  const { host, request, idOf } = await rigOf(server ? [server.hostBlock('far')] : []);
  ends.push(() => host.close());
  const connection = idOf(server ? 'far' : 'Local');
  Object.assign(host.session(connection).connection, fields);

  async function open(folder?: string) {
    const closing = new AbortController();
    ends.push(() => closing.abort());
    const seen = { text: '', held: undefined as Promise<void> | undefined };
    let began = (_terminal: OpenTerminal) => {};
    const beginning = new Promise<OpenTerminal>((resolve) => (began = resolve));
    const send = async (part: string | { terminal: string }) => {
      if (typeof part === 'string') seen.text += part;
      else began(terminalsOf(host).get(part.terminal) as OpenTerminal);
      await seen.held;
    };
    const size = { columns: 91, rows: 17 };
    const ended = runShell({ connection, folder, size }, { ...request, signal: closing.signal, send });
    const terminal = await Promise.race([beginning, ended.then(() => beginning)]);
    const shows = (text: string) => until(() => seen.text.slice(-4000)).toContain(text);
    return { ...terminal, seen, shows, ended, close: () => closing.abort() };
  }
  return { home, open };
}

async function serverOf(shell: string): Promise<Sshd> {
  const server = await Sshd.start();
  const program = shell === 'busybox' ? join(server.folder, 'ash') : `/usr/bin/${shell}`;
  if (shell === 'busybox') symlinkSync('/usr/bin/busybox', program);
  const passwd = join(server.folder, 'passwd');
  writeFileSync(passwd, readFileSync(passwd, 'utf8').replace('/bin/sh', program));
  // Without this folder, fish would first read every manual page.
  server.write({ '.local/share/fish/generated_completions/none': '' });
  return server;
}

const HOSTILE = `-a 'b' "c" $(touch ran) \`touch ran\` \\ ü\nnext`;

test.each(['bash', 'dash', 'fish', 'busybox'])('%s starts in any folder, and tells where it is', async (shell) => {
  const server = await serverOf(shell);
  server.write({ [`${HOSTILE}/inner/file`]: '' });
  const { home, open } = await reach(server);
  const terminal = await open(join(home, HOSTILE));
  await until(terminal.inspect).toEqual({ folder: join(home, HOSTILE), jobs: [] });
  terminal.type('cd inner; sleep 600\r');
  await until(terminal.inspect).toEqual({ folder: join(home, HOSTILE, 'inner'), jobs: ['sleep'] });
  expect(existsSync(join(home, 'ran'))).toBe(false);
});

const HOSTS = {
  'this machine': () => reach(),
  OpenSSH: async () => reach(await Sshd.start()),
  "the system's client": async () => reach(await Sshd.start(), { transport: 'system' }),
  dropbear: async () => reach(await Dropbear.start()),
};

test.each(Object.entries(HOSTS))('%s: size, a flood, a long paste, the exit and hanging up', async (_name, start) => {
  const { home, open } = await start();
  const terminal = await open();
  terminal.type('stty size\r');
  await terminal.shows('17 91');
  terminal.resize({ columns: 120, rows: 33 });
  terminal.type("stty size; printf '\\342\\202'; sleep 0.05; printf '\\254!'\r");
  await terminal.shows('33 120\r\n€!');

  terminal.type('yes\r');
  await until(() => terminal.seen.text.length).toBeGreaterThan(300_000);
  let release = () => {};
  terminal.seen.held = new Promise((resolve) => (release = resolve));
  expect((await terminal.inspect()).jobs).toEqual(['yes']);
  terminal.type('\x03');
  await until(async () => (await terminal.inspect()).jobs).toEqual([]);
  terminal.seen.text = '';
  release();
  terminal.type('echo calm$((1+1))\r');
  await terminal.shows('calm2');
  expect(terminal.seen.text.length).toBeLessThan(300_000);

  terminal.type('stty -echo; echo ready$((1+1)); tee pasted; seq 20000; exit 7\r');
  await terminal.shows('ready2');
  const lines = `${'x'.repeat(99)}\n`.repeat(3000);
  terminal.type(`${lines}\x04`);
  expect(await terminal.ended).toBe(7);
  expect(terminal.seen.text).toMatch(/\n20000\r\n$/);
  expect(readFileSync(join(home, 'pasted'), 'utf8')).toBe(lines);

  const other = await open();
  other.type('sh -c \'echo "pid $$."; exec sleep 600\'\r');
  await until(() => other.seen.text).toMatch(/pid \d+\./);
  other.close();
  await expect(other.ended).rejects.toMatchObject({ code: 'cancelled' });
  const stat = `/proc/${/pid (\d+)/.exec(other.seen.text)?.[1]}/stat`;
  await until(() => existsSync(stat) && !readFileSync(stat, 'utf8').includes(') Z')).toBe(false);
});

test.each([
  ['koi8-r', 'мир', 'cdc9d2'],
  ['gb18030', '中文', 'd6d0cec4'],
])('%s is converted both ways, and in the folder', async (charset, word, hex) => {
  const { home, open } = await reach(await Sshd.start(), { charset });
  mkdirSync(Buffer.concat([Buffer.from(`${home}/`), Buffer.from(hex, 'hex')]));
  const terminal = await open(`~/${word}`);
  terminal.type(`pwd; printf ${word} | od -An -tx1 | tr -d ' '\r`);
  await terminal.shows(`${home}/${word}\r\n${hex}`);
  expect((await terminal.inspect()).folder).toBe(`${home}/${word}`);
});

test('terminals go past the limit of sessions, and an inner shell is followed', async () => {
  const { open } = await reach(await Sshd.start({ config: ['MaxSessions 1'] }));
  const [first, second] = [await open('/usr'), await open('/etc')];
  second.type('bash\rcd /var\r');
  await until(first.inspect).toEqual({ folder: '/usr', jobs: [] });
  await until(second.inspect).toEqual({ folder: '/var', jobs: ['bash'] });
});

test('a restricted shell gets its own prompt', async () => {
  const terminal = await (await reach(await serverOf('rbash'))).open();
  await terminal.shows('\x1bc');
  terminal.type('exit 3\r');
  expect(await terminal.ended).toBe(3);
});

test('no shell starts in a missing folder, or where terminals are forbidden', async () => {
  const missing = await (await reach()).open('/no/such');
  expect(await missing.ended).toBe(1);
  expect(missing.seen.text).toContain('/no/such');
  const { open } = await reach(await Sshd.start({ config: ['PermitTTY no'] }));
  await expect(open()).rejects.toThrow('far allows no terminal');
});
