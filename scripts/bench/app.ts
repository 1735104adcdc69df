import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { delay } from '../../app/abort';
import { Sshd } from '../../e2e/hosts/sshd';
import { ROOT, User } from '../../e2e/support/user';
import { Window } from '../../e2e/support/window';
import { benchFirstUse } from './app-first-use';
import { benchLeaks } from './app-leaks';
import { emptyApp, Launch } from './launch';
import { against, inTurns, median, ms, type Report, timed } from './measure';
import { openTerminal } from './terminal';
import { cpuMsOf, proportionalMegabytesOf } from './usage';

const EMPTY = 'an empty window';
const LAUNCHES = 7;
/** Long enough for Yonder to keep its bytecode. */
const FIRST_VISIT_MS = 3000;
/** V8 gives memory back some eight seconds after the last work. */
const SETTLE_MS = 12_000;
const IDLE_SECONDS = 6;
/** A thousandth of a core, which is about what two empty windows differ by. */
const NO_CPU_MS_PER_SECOND = 1;

interface Start {
  paint: number;
  cpu: number;
  megabytes: number;
}

async function start(appFolder: string, user: User, stayMs = 0): Promise<Start> {
  const launch = await Launch.of(appFolder, user);
  try {
    const usage = { cpu: cpuMsOf(launch.pid), megabytes: proportionalMegabytesOf(launch.pid) };
    await delay(stayMs);
    return { ...usage, paint: await launch.msToFirstPaint() };
  } finally {
    await launch.quit();
  }
}

async function benchLaunch(empty: string, user: User, report: Report): Promise<void> {
  const peer = new User();
  // The runtime's own files are read from disk before anything counts.
  await start(empty, new User());
  const [emptyFirst, first] = [await start(empty, peer), await start(ROOT, user, FIRST_VISIT_MS)];
  const rounds: [Start, Start][] = [];
  while (rounds.length < LAUNCHES) rounds.push([await start(ROOT, user), await start(empty, peer)]);
  const medians = (key: keyof Start): [number, number] => [
    median(rounds.map(([ours]) => ours[key])),
    median(rounds.map(([, theirs]) => theirs[key])),
  ];
  const [[time, emptyTime], [size, emptySize]] = [medians('paint'), medians('megabytes')];
  const target = `1.5 × ${EMPTY}`;
  report({
    job: 'launch to a usable tree',
    measured: against(time, emptyTime, EMPTY),
    target,
    met: time <= 1.5 * emptyTime,
  });
  report({ job: 'the very first launch, with no bytecode', measured: against(first.paint, emptyFirst.paint, EMPTY) });
  report({ job: 'CPU time from launch to rest, all processes', measured: against(...medians('cpu'), EMPTY) });
  report({
    job: 'idle memory, all processes',
    measured: `${size.toFixed(0)} MB, ${(size / emptySize).toFixed(2)} × ${EMPTY} (${emptySize.toFixed(0)} MB)`,
    target,
    met: size <= 1.5 * emptySize,
  });
}

/** The three run side by side. */
async function benchIdle(empty: string, newUser: () => User, report: Report): Promise<void> {
  const launches: Launch[] = [];
  try {
    for (const folder of [empty, ROOT]) launches.push(await Launch.of(folder, newUser()));
    const working = await Launch.of(ROOT, newUser());
    launches.push(working);
    const window = new Window(await working.attach());
    await window.expand('web', 'Files', 'My Home');
    await window.node('web', 'logs').waitFor();
    await openTerminal(window, 'web');
    await working.detach();
    await delay(SETTLE_MS);
    const before = launches.map(({ pid }) => cpuMsOf(pid));
    await delay(IDLE_SECONDS * 1000);
    const [peer = 0, ...ours] = launches.map(({ pid }, n) => (cpuMsOf(pid) - (before[n] ?? 0)) / IDLE_SECONDS);
    for (const [n, state] of ['idle', 'idle with a connection and a terminal'].entries()) {
      const used = ours[n] ?? Number.NaN;
      report({
        job: `CPU time in a second, ${state}`,
        measured: against(used, peer, EMPTY),
        target: `none: within ${ms(NO_CPU_MS_PER_SECOND)} of ${EMPTY}`,
        met: used <= peer + NO_CPU_MS_PER_SECOND,
      });
    }
  } finally {
    await Promise.all(launches.map((launch) => launch.quit()));
  }
}

async function benchHelp(report: Report): Promise<void> {
  const user = new User();
  const node = (...args: string[]): Promise<number> =>
    timed(() => promisify(execFile)(process.execPath, args, { env: user.env, cwd: ROOT }));
  user.write({ 'empty.js': '' });
  const [ours = 0, bare = 0] = await inTurns(
    15,
    () => node('dist/cli/yonder.js', '--help'),
    () => node(`${user.home}/empty.js`),
  );
  report({
    job: 'yonder --help',
    measured: against(ours, bare, 'bare node'),
    target: '3 × bare node',
    met: ours <= 3 * bare,
  });
}

export async function benchApp(report: Report): Promise<void> {
  const server = await Sshd.start();
  server.write(Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`logs/app${n}.log`, 'started\n'])));
  const newUser = (): User => new User().sshConfig(server.hostBlock('web')).write({ 'notes.txt': 'to do\n' });
  const empty = emptyApp();
  try {
    await benchHelp(report);
    await benchLaunch(empty, newUser(), report);
    await benchIdle(empty, newUser, report);
    await benchFirstUse(newUser(), report);
    await benchLeaks(newUser(), report);
  } finally {
    await server.stop();
  }
}
