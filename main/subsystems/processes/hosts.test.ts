import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ACCOUNT_IDS, isRoot } from '../../../e2e/hosts/account';
import { Dropbear } from '../../../e2e/hosts/dropbear';
import { killTree } from '../../../e2e/hosts/processes';
import { startNamed } from '../../../e2e/hosts/sleeper';
import { SFTP_SERVER, Sshd } from '../../../e2e/hosts/sshd';
import { UNATTENDED } from '../../host/client';
import { rigOf, serverWith } from '../../search/testing/rig';
import { ProcessReader } from './reader';
import { scriptRunner } from './script';
import { sendSignal } from './signal';
import { snapshotScript } from './snapshot';

const TOOLS = ['sh', 'id', 'grep', 'tr', 'cut', 'cat', 'ps', 'sed'];
const { signal } = new AbortController();

async function runnerOn(starting?: Promise<Sshd | Dropbear>) {
  const server = await starting;
  const { host, idOf } = await rigOf(server ? [server.hostBlock('web1')] : []);
  onTestFinished(() => host.close().then(() => server?.stop()));
  const session = host.session(idOf(server ? 'web1' : 'Local'));
  return scriptRunner((await session.files(UNATTENDED)).service, session.connection);
}

function start(...args: Parameters<typeof startNamed>) {
  const child = startNamed(...args);
  onTestFinished(() => killTree(child));
  return child;
}

describe.each([
  { route: '/proc on this machine', hasProc: true },
  { route: '/proc with GNU tools under fish', hasProc: true, server: () => serverWith('fish', TOOLS) },
  { route: '/proc with BusyBox', hasProc: true, server: () => serverWith('sh', TOOLS, true) },
  { route: '/proc over dropbear', hasProc: true, server: () => Dropbear.start() },
  { route: 'the ps of procps', hasProc: false, server: () => serverWith('bash', TOOLS) },
  { route: 'the ps of BusyBox', hasProc: false, server: () => serverWith('sh', TOOLS, true) },
])('$route', ({ hasProc, server }) => {
  test('lists odd names, and signals only the process that was listed', async () => {
    const run = await runnerOn(server?.());
    const name = hasProc ? 'a) R 1 (\n$(b)' : "a) 'R' $(b)";
    const odd = start(name, ['600'], '/bin/sleep', hasProc ? 'x\n1/stat:1 (y) Z\nyonder-end' : undefined);
    const long = start('a-name-of-more-than-15-bytes');
    const { processes, me } = await new ProcessReader(run, snapshotScript(hasProc ? '/proc' : '/none')).read(signal);
    const of = ({ pid }: ChildProcess) => processes.find((one) => one.pid === pid);
    expect(of(odd)).toMatchObject({ name, ppid: process.pid });
    expect(of(odd)?.virtualMemory).toBeGreaterThan(100_000);
    expect(of(long)?.name).toBe('a-name-of-more-than-15-bytes');
    expect(me.uid).toBe(server ? ACCOUNT_IDS.uid : process.getuid?.());
    if (hasProc) {
      expect(of(odd)).toMatchObject({ command: 'x 1/stat:1 (y) Z yonder-end 600', ...ACCOUNT_IDS, threads: 1 });
      expect(processes.find(({ pid }) => pid === 1)?.name).not.toBe('y');
    }

    const target = (child: ChildProcess) => ({ pid: `${child.pid}`, stamp: of(child)?.stamp ?? '' });
    const earlier = { ...target(long), stamp: `${target(long).stamp}0` };
    const ended = once(odd, 'exit');
    expect(await sendSignal(run, 'KILL', [earlier, target(odd)], signal)).toEqual([
      'it has ended, and its PID is now that of another process',
      undefined,
    ]);
    expect(await ended).toEqual([null, 'SIGKILL']);
    const alsoEnded = once(long, 'exit');
    expect(await sendSignal(run, 'HUP', [target(odd), target(long)], signal)).toEqual([
      'it has already ended',
      undefined,
    ]);
    expect(await alsoEnded).toEqual([null, 'SIGHUP']);
  });
});

test.runIf(isRoot)("another user's process is named after its owner, and refuses a signal", async () => {
  const run = await runnerOn(Sshd.start());
  const child = spawn('sleep', ['600']);
  onTestFinished(() => killTree(child));
  const found = (await new ProcessReader(run).read(signal)).processes.find(({ pid }) => pid === child.pid);
  expect(found?.user).toBe('root');
  const target = { pid: `${child.pid}`, stamp: found?.stamp ?? '' };
  expect(await sendSignal(run, 'TERM', [target], signal)).toEqual(['permission is denied']);
});

test('a huge command line is cut, and hides no other process', async () => {
  const huge = start('huge', ['600'], '/bin/sleep', 'x\n'.repeat(50_000));
  const next = start('next');
  const { processes } = await new ProcessReader(await runnerOn()).read(signal);
  expect(processes.find(({ pid }) => pid === huge.pid)?.command).toMatch(/^(x ){1,2048}x$/);
  expect(processes.find(({ pid }) => pid === next.pid)?.command).toMatch(/next 600$/);
});

test('an account without a shell is told so', async () => {
  const run = await runnerOn(Sshd.start({ config: [`ForceCommand ${SFTP_SERVER}`] }));
  await expect(new ProcessReader(run).read(signal)).rejects.toThrow('Processes need a shell, and web1 does not run sh');
});

test('what is not one process, or not a signal, never reaches a shell', async () => {
  const scripts: string[] = [];
  const run = async (script: string) => [`${scripts.push(script)}`];
  for (const [name, pid, stamp] of [
    ['TERM', '0', 'proc'],
    ['TERM', '-1', 'proc'],
    ['TERM', '7 8', 'proc'],
    ['TERM', '7', 'other'],
    ['TERM 8', '7', 'proc'],
  ] as const)
    await expect(sendSignal(run, name, [{ pid, stamp }], signal)).rejects.toMatchObject({ code: 'invalid' });
  expect(scripts).toEqual([]);
});
