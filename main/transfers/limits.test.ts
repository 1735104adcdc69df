import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { Link } from '../../e2e/hosts/link';
import { signalAll } from '../../e2e/hosts/processes';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { SFTP_SERVER, Sshd, type SshdOptions } from '../../e2e/hosts/sshd';
import { logIn } from '../connectors/testing/ssh-link';
import { hashOf, Rig, request, snapshot } from './testing/rig';

const LARGE = randomBytes(9_000_000);
const MANY = Object.fromEntries(
  Array.from({ length: 200 }, (_, index) => [`${index % 20}/${index}`, LARGE.subarray(index, index * 300)]),
);

async function start(options: SshdOptions = {}) {
  const server = await Sshd.start(options);
  const link = await Link.open(server.port);
  const login = await logIn(server, link.port);
  const rig = await new Rig({ box: login.provider }).open();
  onTestFinished(async () => {
    await rig.queue.close();
    login.service.disconnect();
    link.close();
    await server.stop();
  });
  return { server, link, login, rig, here: scratchFolder('here'), there: server.home };
}

it.each<[string, SshdOptions]>([
  ['allows one channel', { config: ['MaxSessions 1'] }],
  ['has a handful of handles', { sftp: `ulimit -n 12; ${SFTP_SERVER}` }],
  ['has no extensions', { sftp: `${SFTP_SERVER} -P limits,posix-rename,fsync,lsetstat,statvfs` }],
  ['changes keys all the time (F27)', { config: ['RekeyLimit 1M'] }],
])('copies up, across and down on a server that %s', async (_, options) => {
  const { server, rig, here, there } = await start(options);
  writeTree(`${here}/tree`, { ...MANY, large: LARGE });
  server.write({ 'up/large': 'old' });
  rig.ui.confirm.mockResolvedValue(true);
  const hops = [`local:${here}/tree`, `box:${there}/up`, `box:${there}/over`, `local:${here}/down`];
  for (const [index, target] of hops.slice(1).entries()) {
    expect((await rig.run(request('copy', hops[index], target))).problems).toEqual([]);
  }
  expect(snapshot(`${here}/down`, true)).toEqual(snapshot(`${here}/tree`, true));
  expect(server.log.match(/Accepted publickey/g)).toHaveLength(1);
  expect(rig.ui.confirm).toHaveBeenCalledTimes(String(options.sftp).includes('posix-rename') ? 1 : 0);
});

it('leaves a session free for the user where there are few', async () => {
  const { server, login, rig, here, there } = await start({ config: ['MaxSessions 4'] });
  writeTree(here, { large: LARGE });
  rig.queue.setLimit(300_000);
  const id = await rig.queue.add(request('copy', `local:${here}/large`, `box:${there}/large`));
  await rig.until(id, ({ bytesDone }) => bytesDone > 0 && server.log.includes('Close session'));
  expect((await login.service.exec('echo free')).stdout).toBe('free\n');
  expect(server.log.match(/Accepted publickey/g)).toHaveLength(1);
});

it('goes on where it was after the link is cut and after the SFTP processes die (F23, F24)', async () => {
  const { server, link, login, rig, here, there } = await start();
  const content = Buffer.concat([LARGE, LARGE, LARGE]);
  writeTree(here, { large: content });
  server.write({ large: 'old' });
  const seen: string[] = [];
  link.after(10_000_000, () => {
    link.cut();
    seen.push(readFileSync(`${there}/large`, 'utf8'));
    rig.connect = async (id) => {
      if (id !== 'box') return;
      rig.connect = async () => {};
      await login.connect();
    };
    link.after(10_000_000, () => {
      signalAll(
        server.sessions().filter((pid) => spawnSync('ps', ['-o', 'comm=', '-p', String(pid)]).stdout.includes('sftp')),
        'SIGKILL',
      );
      seen.push(readFileSync(`${there}/large`, 'utf8'));
    });
  });
  expect(await rig.run(request('copy', `local:${here}/large`, `box:${there}/large`))).toMatchObject({ status: 'done' });
  expect(seen).toEqual(['old', 'old']);
  expect(snapshot(there)).toEqual({ large: hashOf(content) });
  // From the start each time, it would be 47 MB.
  expect(link.carried).toBeLessThan(46_000_000);
});

it('can be paused while the link is stalled', async () => {
  const { server, link, rig, here, there } = await start();
  server.write({ large: LARGE });
  link.budget = 3_000_000;
  const id = await rig.queue.add(request('copy', `box:${there}/large`, `local:${here}/large`));
  await rig.until(id, () => link.budget < 0);
  await rig.queue.close();
  expect((await rig.open()).queue.state.transfers).toMatchObject([{ id, status: 'paused' }]);
  expect(snapshot(here).large).toBeUndefined();
});

it('says that the disk is full, keeps the old file and removes the partial one (F25)', async ({ skip }) => {
  const { rig, here, there } = await start();
  const disk = `${there}/disk`;
  mkdirSync(disk);
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=2m,mode=777', 'none', disk]).status !== 0)
    skip('No file system can be mounted.');
  onTestFinished(() => void execFileSync('umount', ['-l', disk]));
  writeTree(here, { large: LARGE, old: 'old' });
  await rig.run(request('copy', `local:${here}/old`, `box:${disk}/file`));
  for (const to of ['box', 'local']) {
    const { problems } = await rig.run(request('move', `local:${here}/large`, `${to}:${disk}/file`));
    expect(problems).toEqual([expect.stringContaining('the disk is full')]);
    expect([snapshot(disk), snapshot(here).large]).toEqual([{ file: 'old' }, hashOf(LARGE)]);
  }
});
