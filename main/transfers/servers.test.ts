import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { isRoot } from '../../e2e/hosts/account';
import { Dropbear } from '../../e2e/hosts/dropbear';
import { Proftpd } from '../../e2e/hosts/proftpd';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Sshd } from '../../e2e/hosts/sshd';
import { logIn } from '../connectors/testing/ssh-link';
import { changeAttributes, createFile, createLink, measure, removeAll } from './operations';
import { planSync } from './sync';
import { place, Rig, request, snapshot } from './testing/rig';

const LARGE = randomBytes(5 * 1024 * 1024 + 17);

function sampleTree(root: string): string {
  writeTree(root, {
    'a.txt': 'a',
    empty: '',
    'run.sh': '#!',
    'sub/deep/large': LARGE,
    'sub/mid': LARGE.subarray(0, 70_000),
    'void/': '',
    'locked/in': 'x',
  });
  writeFileSync(Buffer.from(`${root}/caf\xe9 "$(x)\n`, 'latin1'), 'odd');
  symlinkSync('sub', `${root}/to-folder`);
  symlinkSync('nowhere', `${root}/dangling`);
  chmodSync(`${root}/run.sh`, 0o775);
  chmodSync(`${root}/a.txt`, 0o400);
  chmodSync(`${root}/locked`, 0o555);
  for (const name of ['a.txt', 'sub/deep/large', 'sub']) utimesSync(`${root}/${name}`, 1e9, 1e9);
  return root;
}

describe.each([
  ['OpenSSH', Sshd],
  ['dropbear', Dropbear],
  ['ProFTPD', Proftpd],
])('transfers on %s', (_, kind) => {
  let server: Sshd | Dropbear | Proftpd;
  let links: Awaited<ReturnType<typeof logIn>>[];
  let rig: Rig;
  let [here, there, count] = ['', '', 0];
  const put = (files: Record<string, string | Uint8Array>) => {
    writeTree(there, files);
    own();
  };
  // ProFTPD makes each link that it is given absolute.
  const exactly = (path: string) =>
    JSON.parse(
      JSON.stringify(snapshot(path, true)).replace(/-> \/[^"]*\//g, (link) => (kind === Proftpd ? '-> ' : link)),
    );
  const own = () => execFileSync('chown', ['-hR', `--reference=${server.home}`, there]);

  beforeAll(async () => {
    server = await kind.start();
    links = [await logIn(server), await logIn(server)];
  });

  beforeEach(async () => {
    rig = await new Rig({ box: links[0].provider, twin: links[1].provider }).open();
    here = scratchFolder('here');
    there = `${server.home}/${count++}`;
    mkdirSync(there);
    own();
    return () => rig.queue.close();
  });

  afterAll(async () => {
    for (const link of links ?? []) link.service.disconnect();
    await server?.stop();
  });

  it('keeps bytes, names, modes, times and links: up, host to host, and down (F19, F20)', async () => {
    const wanted = snapshot(sampleTree(`${here}/tree`), true);
    const hops = [`local:${here}/tree`, `box:${there}/up`, `twin:${there}/over`, `local:${here}/down`];
    for (const [index, target] of hops.slice(1).entries()) {
      const transfer = await rig.run(request('copy', hops[index], target));
      expect(transfer).toMatchObject({ status: 'done', problems: [], filesDone: 9, filesTotal: 9, counting: false });
      expect(transfer.bytesDone).toBe(transfer.bytesTotal);
      expect(exactly(place(target).path)).toEqual(wanted);
    }
  });

  it('moves up, within the host and down, and leaves no source', async () => {
    chmodSync(`${sampleTree(`${here}/tree`)}/locked`, 0o755);
    const wanted = snapshot(`${here}/tree`, true);
    const hops = [`local:${here}/tree`, `box:${there}/up`, `box:${there}/over`, `local:${here}/down`];
    for (const [index, target] of hops.slice(1).entries()) {
      expect(await rig.run(request('move', hops[index], target))).toMatchObject({ status: 'done', problems: [] });
      expect(exactly(place(target).path)).toEqual(wanted);
      expect(existsSync(place(hops[index]).path)).toBe(false);
    }
  });

  it('replaces a link in the target, and never writes through it', async () => {
    put({ 'outside/secret': 'kept', 'to/was-file': 'old' });
    symlinkSync('../outside/secret', `${there}/to/file`);
    symlinkSync('../outside', `${there}/to/folder`);
    symlinkSync('../outside/secret', `${there}/to/link`);
    own();
    writeTree(here, { file: 'new', 'folder/secret': 'new' });
    symlinkSync('file', `${here}/link`);
    symlinkSync('file', `${here}/was-file`);
    rig.ui.confirm.mockResolvedValue(true);
    const { problems } = await rig.run(request('copy', `local:${here}`, `box:${there}/to`));
    expect(problems).toEqual([expect.stringMatching(/folder": a link has that name/)]);
    expect(snapshot(`${there}/outside`)).toEqual({ secret: 'kept' });
    expect(snapshot(`${there}/to`)).toEqual({
      file: 'new',
      folder: '-> ../outside',
      link: '-> file',
      'was-file': '-> file',
    });
  });

  it('lists what it cannot read, moves the rest, and keeps what it did not copy', async () => {
    put({ 'from/good': 'g', 'from/bad': 'b', 'from/shut/in': 'i' });
    execFileSync('mkfifo', [`${there}/from/pipe`]);
    for (const name of ['bad', 'shut']) chmodSync(`${there}/from/${name}`, 0);
    const transfer = await rig.run(request('move', `box:${there}/from`, `local:${here}/to`));
    expect(transfer).toMatchObject({ status: 'failed', problemCount: 3, filesDone: 1 });
    expect(transfer.problems.sort().join('\n')).toMatch(
      /bad": permission is denied.*pipe": it is a device.*shut": permission/s,
    );
    chmodSync(`${there}/from/bad`, 0o600);
    chmodSync(`${there}/from/shut`, 0o700);
    expect(snapshot(`${here}/to`)).toEqual({ good: 'g' });
    expect(snapshot(`${there}/from`)).toEqual({ bad: 'b', pipe: 'special', shut: 'folder', 'shut/in': 'i' });
    execFileSync('rm', [`${there}/from/pipe`]);
    rig.queue.retry(transfer.id);
    expect(await rig.ended(transfer.id)).toMatchObject({ status: 'done', problems: [] });
    expect(snapshot(`${here}/to`)).toEqual({ good: 'g', bad: 'b', shut: 'folder', 'shut/in': 'i' });
  });

  it('refuses a thing onto or into itself, also through links and other connections', async () => {
    put({ 'a/file': 'x', 'a/in/': '' });
    symlinkSync('a', `${there}/alias`);
    symlinkSync('a/file', `${there}/file`);
    own();
    const before = snapshot(there);
    for (const to of ['box', 'twin', 'local']) {
      for (const [source, target, why] of [
        ['a', 'a', /same folder/],
        ['a', 'alias', /same folder/],
        ['a', 'a/in/a', /into itself/],
        ['a', 'alias/in/a', /into itself/],
        ['a/file', 'alias/file', /same file/],
        ['file', 'a/file', /same file/],
      ] as const) {
        const adding = rig.queue.add(request('move', `box:${there}/${source}`, `${to}:${there}/${target}`));
        await expect(adding, `${source} to ${to}:${target}`).rejects.toThrow(why);
      }
    }
    expect(snapshot(there)).toEqual(before);
  });

  it('says so before it replaces in place, and obeys the answer', async () => {
    put({ 'shut/file': 'the old content' });
    chmodSync(`${there}/shut`, 0o555);
    writeTree(here, { file: 'new' });
    const copy = request('copy', `local:${here}/file`, `box:${there}/shut/file`);
    rig.ui.confirm.mockResolvedValueOnce(false).mockResolvedValueOnce(true);
    expect((await rig.run(copy)).problems).toEqual([expect.stringContaining('only be replaced in place')]);
    expect(snapshot(`${there}/shut`)).toEqual({ file: 'the old content' });
    expect((await rig.run(copy)).status).toBe('done');
    expect(snapshot(`${there}/shut`)).toEqual({ file: 'new' });
  });

  it.runIf(isRoot)('keeps the owner and group of a file that it replaces (F22)', async () => {
    put({ theirs: 'old' });
    execFileSync('chown', ['4242:4243', `${there}/theirs`]);
    chmodSync(`${there}/theirs`, 0o666);
    writeTree(here, { file: 'new' });
    rig.ui.confirm.mockResolvedValue(true);
    for (const to of ['box', 'local']) {
      expect((await rig.run(request('copy', `local:${here}/file`, `${to}:${there}/theirs`))).problems).toEqual([]);
      expect(statSync(`${there}/theirs`)).toMatchObject({ uid: 4242, gid: 4243, size: 3 });
    }
    expect(rig.ui.confirm).toHaveBeenCalledTimes(1);
  });

  it('reports a name that the target cannot hold, and a file whose size says nothing is read to its end', async () => {
    writeTree(here, { file: 'x' });
    const { problems } = await rig.run(request('move', `local:${here}/file`, `box:${there}/${'n'.repeat(300)}`));
    expect(problems).toEqual([expect.stringMatching(/^Cannot move/)]);
    expect([snapshot(here), snapshot(there)]).toEqual([{ file: 'x' }, {}]);
    if (kind === Proftpd) return;
    await rig.run(request('copy', 'box:/proc/version', `local:${here}/version`));
    expect(readFileSync(`${here}/version`, 'utf8')).toBe(readFileSync('/proc/version', 'utf8'));
  });

  it('synchronizes, and deletes only what the plan listed and a readable source lacks', async () => {
    put({
      same: 's',
      changed: 'new!',
      'added/file': 'a',
      'shut/x': 'x',
      'was-folder': 'f',
      'was-file/in': 'i',
      'skip.log': 'l',
    });
    writeTree(here, {
      same: 's',
      changed: 'old',
      'extra/in': 'e',
      'kept/own.log': 'k',
      'kept/stale': 's',
      'shut/y': 'y',
      'was-folder/in': 'i',
      'was-file': 'f',
    });
    for (const root of [here, there]) utimesSync(`${root}/same`, 1e9, 1e9);
    for (const root of [here, there]) chmodSync(`${root}/shut`, 0o300);
    const options = { source: place(`box:${there}`), target: place(`local:${here}`), delete: true, exclude: ['*.log'] };
    const plan = await planSync(rig.reach, options, { ui: rig.ui as never });
    expect(plan.steps.map(({ action, path }) => `${action} ${path}`)).toEqual([
      'add added',
      'add added/file',
      'replace changed',
      'delete extra',
      'delete extra/in',
      'delete kept/stale',
      'replace was-file',
      'add was-file/in',
      'delete was-folder',
      'add was-folder',
      'delete was-folder/in',
    ]);
    expect(plan.problems[0]).toMatch(/shut": permission is denied/);
    writeTree(here, { 'extra/late': 'l' });
    expect((await rig.run({ kind: 'sync', plan })).problems).toEqual([]);
    chmodSync(`${here}/shut`, 0o700);
    expect(snapshot(here)).toEqual({
      same: 's',
      changed: 'new!',
      added: 'folder',
      'added/file': 'a',
      extra: 'folder',
      'extra/late': 'l',
      kept: 'folder',
      'kept/own.log': 'k',
      shut: 'folder',
      'shut/y': 'y',
      'was-folder': 'f',
      'was-file': 'folder',
      'was-file/in': 'i',
    });
  });

  it('measures, changes and deletes a tree without following its links (F21)', async () => {
    const { provider } = links[0];
    put({ 'outside/kept': 'k', 'tree/a': '123', 'tree/sub/b': '45' });
    await createLink(provider, `${there}/tree/link`, '../outside');
    await createLink(provider, `${there}/top`, 'outside');
    await createFile(provider, `${there}/tree/new`);
    await expect(createFile(provider, `${there}/tree/a`)).rejects.toMatchObject({ code: 'exists' });
    await expect(createLink(provider, `${there}/tree/a`, 'x')).rejects.toMatchObject({ code: 'exists' });
    const outside = snapshot(`${there}/outside`, true);
    const paths = [`${there}/tree`, `${there}/tree/sub`, `${there}/top`];
    expect(await measure(provider, paths)).toEqual({ files: 3, folders: 2, links: 2, bytes: 5, problems: [] });
    const modes = () =>
      ['tree', 'tree/a', 'tree/sub/b'].map((name) => (statSync(`${there}/${name}`).mode & 0o777).toString(8));
    await changeAttributes(provider, paths, { clearBits: 0o077, setBits: 0o100, applyTo: 'files', group: 'testers' });
    expect(modes()).toEqual(['755', '700', '700']);
    expect(await changeAttributes(provider, paths, { clearBits: 0o777, applyTo: 'all' })).toEqual({ problems: [] });
    expect(await changeAttributes(provider, paths, { setBits: 0o750, applyTo: 'all' })).toEqual({ problems: [] });
    expect(modes()).toEqual(['750', '750', '750']);
    await expect(changeAttributes(provider, paths, { owner: 'no-such', applyTo: 'self' })).rejects.toThrow(
      'no user "no-such"',
    );
    const { problems } = await removeAll(provider, [...paths, `${there}/missing`]);
    expect(problems).toEqual([expect.stringContaining('missing": there is no such file')]);
    expect(Object.keys(snapshot(there))).toEqual(['outside', 'outside/kept']);
    expect(snapshot(`${there}/outside`, true)).toEqual(outside);
  });
});
