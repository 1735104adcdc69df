import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { foldJobs } from '../../app/runs/model';
import { Dropbear } from '../../e2e/hosts/dropbear';
import { Sshd } from '../../e2e/hosts/sshd';
import { rigOf } from '../search/testing/rig';
import { runJobs, type Step } from './run';

const SHELLS = ['/bin/sh', '/bin/bash', '/bin/dash', '/usr/bin/fish'];
const ODD = `-'"$(touch pwned)\`id\`\\ ;\n*`;
let servers: Record<string, Sshd | Dropbear>;
let rig: Awaited<ReturnType<typeof rigOf>>;

beforeAll(async () => {
  servers = { openssh: await Sshd.start(), dropbear: await Dropbear.start() };
  rig = await rigOf(Object.entries(servers).map(([name, server]) => server.hostBlock(name)));
});
afterAll(async () => {
  await rig.host.close();
  await Promise.all(Object.values(servers).map((server) => server.stop()));
});

async function run(connections: string[], step: Step, cancelAt?: RegExp) {
  const controller = new AbortController();
  const output = { stdout: '', stderr: '', step: '', note: '' };
  const jobs = await runJobs(
    { ...rig.request, signal: controller.signal },
    {
      title: 'test',
      jobs: connections.map((name) => ({ connection: rig.idOf(name), work: (job) => job.exec(step) })),
      view: {
        write({ stream, text }) {
          output[stream] += text;
          if (cancelAt?.test(output.stdout)) controller.abort();
        },
      },
    },
  );
  return { ...jobs[0], ...output, jobs };
}

function isAlive(pid: string) {
  try {
    return !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A child, an orphan, and one in a session of its own that writes elsewhere. */
async function expectCancelEndsAll(name: string, trap = '') {
  const sleeper = `sh -c "${trap} echo \\$\\$; exec sleep 600`;
  const script = `${sleeper}" & (${sleeper}" &); setsid ${sleeper} >/dev/null 2>&1" & wait`;
  const { phase, error, stdout } = await run([name], { command: `sh -c '${script}'; echo after` }, /(\d+\n){3}/);
  expect({ phase, error }).toEqual({ phase: 'cancelled', error: undefined });
  expect(stdout).toMatch(/^(\d+\n){3}$/);
  expect(stdout.trim().split('\n').filter(isAlive)).toEqual([]);
}

describe.each(['openssh', 'dropbear'])('on %s', (name) => {
  test.each(SHELLS)('with %s, values stay text, streams stay apart, and cancel ends all children', async (shell) => {
    const server = servers[name];
    const passwd = join(server.home, '../passwd');
    writeFileSync(passwd, readFileSync(passwd, 'utf8').replace(/(?<=home:)\/.*$/m, shell));
    await rig.host.session(rig.idOf(name)).disconnect();
    server.write({ [`${ODD}/file`]: '' });
    const folder = join(server.home, ODD);
    const command = 'printenv SHELL ODD; ls; printf oops >&2; exit 3';
    expect(await run([name], { command, folder, env: { ODD } })).toMatchObject({
      stdout: `${shell}\n${ODD}\nfile\n`,
      stderr: 'oops',
      status: 3,
    });
    await expectCancelEndsAll(name);
  });
});

test('on this machine, cancel also ends what ignores TERM', () => expectCancelEndsAll('Local', 'trap \\"\\" TERM;'));

test('cancel ends a flood', async () => {
  const { phase, error, stdout } = await run(['openssh'], { command: "sh -c 'echo $$; exec yes'" }, /y\n/);
  expect([phase, error, isAlive(stdout.split('\n')[0])]).toEqual(['cancelled', undefined, false]);
});

test('nothing runs in a folder that is missing, or with a bad name for a variable', async () => {
  const missing = await run(['openssh'], { command: 'echo ran', folder: '/no/such' });
  expect(missing).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('/no/such') });
  const bad = await run(['openssh'], { command: 'echo ran', env: { 'A;id': '' } });
  expect(bad).toMatchObject({ phase: 'failed', stdout: '', error: { code: 'invalid' } });
});

test('hosts that print the same fold together, and one that fails holds up no other', async () => {
  servers.openssh.write({ motd: 'same' });
  servers.dropbear.write({ motd: 'same' });
  const { jobs } = await run(['openssh', 'gone', 'dropbear'], { command: 'cat motd' });
  expect(jobs.map(({ phase }) => phase)).toEqual(['exited', 'failed', 'exited']);
  expect(foldJobs(jobs)).toEqual([[0, 2], [1]]);
  expect(foldJobs((await run(['openssh', 'dropbear'], { command: 'pwd' })).jobs)).toEqual([[0], [1]]);
});

test("the line, the folder, variables and output are in the connection's charset", async () => {
  const { home } = servers.openssh;
  mkdirSync(Buffer.from(`${home}/caf\xe9`, 'latin1'));
  await rig.host.edit((editor) =>
    editor.addConnection({ name: 'old', host: 'openssh', systemType: 'linux', charset: 'latin1' }),
  );
  const command = 'pwd; echo é$V | tee ../bytes';
  const { stdout } = await run(['old'], { command, folder: `${home}/café`, env: { V: 'ü' } });
  expect(stdout).toBe(`${home}/café\néü\n`);
  expect([...readFileSync(join(home, 'bytes'))]).toEqual([0xe9, 0xfc, 10]);
});
