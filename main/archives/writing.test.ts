import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Sshd } from '../../e2e/hosts/sshd';
import { systemOf } from '../connectors/files/plugin-system';
import { LocalProvider } from '../connectors/local/local-provider';
import { SftpProvider } from '../connectors/sftp/sftp-provider';
import { logIn } from '../connectors/testing/ssh-link';
import { UNATTENDED } from '../host/client';
import { compress } from './compress';
import { extract } from './extract';
import { patch, pluginProvider, shell, writeTar } from './testing/archives';

let server: Sshd;
let link: Awaited<ReturnType<typeof logIn>>;
const systems = {};
const at = (path: string) => `${server.home}/${path}`;
const run = (script: string) => shell(server.home, script);
const on = (path: string, kind = 'local') => ({ system: systems[kind], path: at(path) });
const answering = (choice: string) => ({ form: async () => ({ choice }) });
const calm = { signal: new AbortController().signal, report() {} };
const unpack = (name: string, to: string, choice = 'replace') => extract(on(name), on(to), answering(choice), calm);
const facts = (folder: string) =>
  run(
    `cd ${folder}; find src ! -type l -printf '%p %m %Ts\\n' -o -printf '%p %l\\n' | sort; find src -type f | sort | xargs cksum`,
  );

beforeAll(async () => {
  server = await Sshd.start();
  server.write({ 'src/a.txt': 'hello', 'src/sub/big': randomBytes(12_000_000), 'src/empty/': '', 'src/none': '' });
  server.write({ [`src/${'long-'.repeat(30)}é`]: 'long', 'outside/secret': 'secret' });
  run(`ln -s sub/big src/link; chmod 750 src/a.txt src/sub; find src | xargs touch -h -d @1500000000
    zip -qry real.zip src; tar cf real.tar src; tar czf real.tar.gz src`);
  link = await logIn(server);
  systems.local = await systemOf(new LocalProvider());
  systems.sftp = await systemOf(new SftpProvider(() => link.service.openSftp(), {}));
});
afterAll(async () => {
  link?.service.disconnect();
  await server?.stop();
});

describe.each(['zip', 'tar', 'tar.gz'])('%s', (format) => {
  it('extracts what the real tool wrote, over SFTP', async () => {
    const outcome = await extract(on(`real.${format}`, 'sftp'), on(`new/${format}`, 'sftp'), {}, calm);
    expect(outcome).toEqual({ files: 5, skipped: 0, problems: [] });
    expect(facts(`new/${format}`)).toBe(facts('.'));
  });

  it('writes what the real tool extracts', async () => {
    expect((await compress([on('src', 'sftp')], on(`ours.${format}`, 'sftp'), format, {}, calm)).problems).toEqual([]);
    run(`mkdir by-${format}; cd by-${format}; ${format === 'zip' ? 'unzip -q' : 'tar xpf'} ../ours.${format}`);
    expect(facts(`by-${format}`)).toBe(facts('.'));
  });

  it('leaves no partial file after a cancel', async () => {
    const cancelling = (from: number) => {
      const stop = new AbortController();
      return { signal: stop.signal, report: ({ fraction }) => fraction >= from && stop.abort() };
    };
    run(`mkdir stop-${format}`);
    const cancelled = { code: 'cancelled' };
    await expect(compress([on('src/sub')], on(`stop-${format}/x`), format, {}, cancelling(0))).rejects.toMatchObject(
      cancelled,
    );
    await expect(extract(on(`real.${format}`), on(`stop-${format}`), {}, cancelling(0.7))).rejects.toMatchObject(
      cancelled,
    );
    expect(run(`find stop-${format} -name big -o -name x -o -name '.yonder*'`)).toBe('');
  });
});

it('extracts a tar.gz in one pass, on the host of a plug-in', async () => {
  const { provider, read } = pluginProvider(new LocalProvider());
  systems.plugin = await systemOf(provider);
  const { problems } = await extract(on('real.tar.gz', 'plugin'), on('once', 'plugin'), {}, calm);
  expect(problems).toEqual(['Cannot extract "src/link": the system does not support that.']);
  run('cmp src/sub/big once/src/sub/big');
  expect(read.bytes).toBeLessThan(statSync(at('real.tar.gz')).size + 70_000);
});

it('lets nothing land outside the target', async () => {
  await writeTar(at('odd.tar'), [
    { name: '../outside/up', text: 'x' },
    { name: at('outside/absolute'), text: 'x' },
    { name: 'door', type: 'symlink', linkname: '../outside' },
    { name: 'door/through', text: 'x' },
    { name: 'hard', type: 'link', linkname: '../outside/secret' },
    { name: 'old-door/through', text: 'x' },
    { name: 'old-link', text: 'first' },
    { name: 'old-link', text: 'second' },
    { name: 'copy', type: 'link', linkname: 'old-link' },
  ]);
  run('mkdir odd; ln -s ../outside odd/old-door; ln -s ../outside/secret odd/old-link');
  const { problems } = await unpack('odd.tar', 'odd');
  expect(problems.map((problem) => problem.split('"')[1]).sort()).toEqual([
    '../outside/up',
    'door',
    'hard',
    'old-door/through',
  ]);
  expect(run('ls outside; cat outside/secret odd/copy')).toBe('secret\nsecretsecond');
  expect(existsSync(at(`odd${at('outside/absolute')}`))).toBe(true);
});

it.each([
  ['skip', 'mine'],
  ['newer', 'mine'],
  ['replace', 'theirs'],
  ['keep-both', 'theirsmine'],
])('answers a clash with %s', async (choice, expected) => {
  await writeTar(at('clash.tar'), [{ name: 'a.txt', text: 'theirs', mtime: new Date(1e12) }]);
  server.write({ [`${choice}/a.txt`]: 'mine' });
  await unpack('clash.tar', choice, choice);
  expect(run(`cat ${choice}/*`)).toBe(expected);
});

it('refuses an archive past the limit, and takes back what it added', async () => {
  run('mkdir huge; cd huge; echo a > a; truncate -s 2G hole; tar cSzf ../huge.tgz a hole; rm hole');
  await expect(unpack('huge.tgz', 'huge-out')).rejects.toMatchObject({ code: 'too-large' });
  expect(existsSync(at('huge-out'))).toBe(false);
});

it('keeps the old file when an entry fails its checksum', async () => {
  run('cd src; zip -q0 ../crc.zip a.txt');
  patch(at('crc.zip'), 'hello', 'jello');
  server.write({ 'crc/a.txt': 'old' });
  expect((await unpack('crc.zip', 'crc')).problems).toEqual([expect.stringContaining('checksum')]);
  expect([readdirSync(at('crc')), readFileSync(at('crc/a.txt'), 'utf8')]).toEqual([['a.txt'], 'old']);
});

it('says which question stopped it when nobody can answer', async () => {
  run('mkdir -p unasked/src; echo mine > unasked/src/a.txt');
  await expect(extract(on('real.tar'), on('unasked'), UNATTENDED, calm)).rejects.toMatchObject({
    code: 'needs-input',
    message: 'An answer is needed: "a.txt" already exists.',
  });
  expect(readFileSync(at('unasked/src/a.txt'), 'utf8')).toBe('mine\n');
});
