import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeScratchFolders } from '../../e2e/hosts/scratch';
import { median, type Report } from './measure';
import { type Command, digestOf, type Route, Stage, writeLarge, writeSmall } from './transfers-stage';

const ROUNDS = 3;
const NAMES = 20_000;
const MOST_MEGABYTES = 250;
const ROUTES: Record<Route, string> = { far: '50 ms link', near: 'loopback' };

interface Race {
  job: string;
  yonder: Command;
  peers: { name: string; command: Command; most: number }[];
  check(output: string): Promise<void>;
}

async function checkerOf(stage: Stage, source: string): Promise<() => Promise<void>> {
  const wanted = await digestOf(source);
  return async () => {
    if ((await digestOf(stage.copy)) !== wanted) throw new Error(`The copy of ${source} differs from it.`);
  };
}

async function checkNames(output: string): Promise<void> {
  const count = new Set(output.match(/file-\d+/g)).size;
  if (count !== NAMES) throw new Error(`A listing has ${count} names in place of ${NAMES}.`);
}

async function racesOn(stage: Stage, route: Route): Promise<Race[]> {
  const { copy } = stage;
  const [names, large, small] = ['names', 'large', 'small'].map((name) => join(stage.folder, name)) as [
    string,
    string,
    string,
  ];
  const [checkLarge, checkSmall] = [await checkerOf(stage, large), await checkerOf(stage, small)];
  const isFar = route === 'far';
  const sftp = (line: string, most: number): Race['peers'][number] => ({
    name: 'sftp',
    command: stage.sftp(route, line),
    most: isFar ? most : 1.1,
  });
  const rsync = (...args: string[]): Race['peers'][number] => ({
    name: 'rsync',
    command: stage.rsync(...args),
    most: 1.6,
  });
  const rclone = { name: 'rclone', command: stage.rclone(route, 'copyto', `:sftp:${large}`, copy), most: 0.8 };
  return [
    {
      job: 'list 20,000 names',
      yonder: stage.yonder('ls', `${route}:${names}`),
      peers: [
        isFar ? { name: 'lftp', command: stage.lftp(route, `ls ${names}`), most: 0.6 } : sftp(`ls -l ${names}`, 1.1),
      ],
      check: checkNames,
    },
    {
      job: 'get 256 MiB',
      yonder: stage.yonder('cp', `${route}:${large}`, copy),
      peers: [sftp(`get -p ${large} ${copy}`, 0.5), ...(isFar ? [rclone] : [])],
      check: checkLarge,
    },
    {
      job: 'put 256 MiB',
      yonder: stage.yonder('cp', large, `${route}:${copy}`),
      peers: [sftp(`put -p ${large} ${copy}`, 0.5)],
      check: checkLarge,
    },
    {
      job: 'get 1,000 files of 4 KiB',
      yonder: stage.yonder('cp', '-r', `${route}:${small}`, copy),
      peers: [isFar ? rsync(`far-shell:${small}/`, copy) : sftp(`get -pr ${small} ${copy}`, 1.1)],
      check: checkSmall,
    },
    {
      job: 'put 1,000 files of 4 KiB',
      yonder: stage.yonder('cp', '-r', small, `${route}:${copy}`),
      peers: [isFar ? rsync(`${small}/`, `far-shell:${copy}`) : sftp(`put -pr ${small} ${copy}`, 1.1)],
      check: checkSmall,
    },
  ];
}

/** The programs take turns, so that other load on the machine falls on all of them. */
async function race(stage: Stage, { job, yonder, peers, check }: Race, route: Route, report: Report): Promise<void> {
  const runners = [yonder, ...peers.map(({ command }) => command)].map((command) => ({
    command,
    times: [] as number[],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { command, times } of runners) {
      stage.clear();
      const { seconds, output } = await stage.run(command);
      await check(output);
      times.push(seconds);
    }
  }
  const [ours = 0, ...theirs] = runners.map(({ times }) => median(times));
  for (const [index, { name, most }] of peers.entries()) {
    const peer = theirs[index] ?? 0;
    report({
      job: `${job}, ${ROUTES[route]}`,
      measured: `${(ours / peer).toFixed(2)} × ${name} (${ours.toFixed(2)} s and ${peer.toFixed(2)} s)`,
      target: `${most} × ${name}`,
      met: ours / peer <= most,
    });
  }
}

/** Gets and puts `source` and a tenth of it, on loopback. */
async function scale(
  stage: Stage,
  what: string,
  make: (path: string, tenths: number) => void,
  report: Report,
): Promise<void> {
  const [source, probe, peak] = ['source', 'probe.js', 'peak'].map((name) => join(stage.folder, name)) as [
    string,
    string,
    string,
  ];
  writeFileSync(
    probe,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
  );
  const tenthTook = new Map<string, number>();
  for (const tenths of [1, 10]) {
    make(source, tenths);
    const check = await checkerOf(stage, source);
    for (const [verb, from, to] of [
      ['get', `near:${source}`, stage.copy],
      ['put', source, `near:${stage.copy}`],
    ] as const) {
      stage.clear();
      const { seconds } = await stage.run(stage.yonder('cp', '-r', from, to), { NODE_OPTIONS: `--require ${probe}` });
      await check();
      const tenth = tenthTook.get(verb);
      tenthTook.set(verb, seconds);
      if (tenth === undefined) continue;
      const megabytes = (Number(readFileSync(peak, 'utf8')) * 1024) / 1e6;
      report({
        job: `memory to ${verb} ${what}`,
        measured: `${Math.round(megabytes)} MB`,
        target: `${MOST_MEGABYTES} MB`,
        met: megabytes < MOST_MEGABYTES,
      });
      report({
        job: `${verb} ${what}, against a tenth of it`,
        measured: `${(seconds / tenth).toFixed(1)} × (${seconds.toFixed(1)} s and ${tenth.toFixed(1)} s)`,
        target: '12 ×',
        met: seconds / tenth <= 12,
      });
    }
    rmSync(source, { recursive: true });
  }
}

function writeForest(root: string, tenths: number): void {
  for (let index = 0; index < tenths * 100; index++) writeSmall(join(root, `${index % 10}/${index}`), 100, 100);
}

/** Runs the built command beside sftp, rclone, lftp and rsync, and checks every copy. It needs 9 GiB of disk. */
export async function benchTransfers(report: Report): Promise<void> {
  const stage = await Stage.start();
  try {
    writeSmall(join(stage.folder, 'names'), NAMES, 0);
    writeSmall(join(stage.folder, 'small'), 1000, 4096);
    writeLarge(join(stage.folder, 'large'), 256);
    for (const route of ['far', 'near'] as const) {
      for (const each of await racesOn(stage, route)) await race(stage, each, route, report);
    }
    await scale(stage, 'a file of 4 GiB', (path, tenths) => writeLarge(path, Math.round(409.6 * tenths)), report);
    await scale(stage, 'a tree of 100,000 files', writeForest, report);
  } finally {
    await stage.stop();
    removeScratchFolders();
  }
}
