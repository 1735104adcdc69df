import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CpuMeter } from './reader';
import { parseSnapshot } from './snapshot';

function look({ name = 'a', command = '', uptime = 100, used = 0, start = 5000 }) {
  const files = {
    ticks: '100',
    stat: 'btime 1000',
    uptime: `${uptime} 1`,
    '7/stat': `7 (${name}) R 1 7 7 0 -1 0 0 0 0 0 ${used} 0 0 0 20 5 3 0 ${start} 4096 1`,
    '7/status': 'Uid:\t1\t2\t3\t4\nGid:\t5\t6\t7\t8\nVmRSS:\t  12 kB',
    '7/cmdline': command,
  };
  return parseSnapshot(
    Object.entries(files).flatMap(([file, text]) => text.split('\n').map((line) => `${file}:${line}`)),
  );
}

test('no name or argument changes what else is read', () => {
  const text = fc.string({ unit: fc.constantFrom('(', ') ', ' ', '\n', ':', 'S 1 ', '9/stat:', 'self:7', 'é') });
  fc.assert(
    fc.property(text, text, (name, command) => {
      fc.pre(Buffer.byteLength(name) !== 15);
      expect(look({ name, command }).processes).toMatchObject([
        { pid: 7, ppid: 1, name, state: 'RSTATE_RUNNING', uid: 2, gid: 6, memory: 12288, nice: 5, started: 1_050_000 },
      ]);
    }),
  );
});

test('CPU is the use since the look before, and for a new process since its start', () => {
  const meter = new CpuMeter();
  const cpuAt = (uptime: number, used: number, start?: number) => {
    const snapshot = look({ uptime, used, start });
    meter.measure(snapshot);
    return snapshot.processes[0]?.cpu;
  };
  expect(cpuAt(100, 500)).toBe(10);
  expect(cpuAt(102, 800)).toBe(150);
  expect(cpuAt(102.5, 800)).toBe(120);
  expect(cpuAt(104, 800)).toBe(0);
  expect(cpuAt(106, 50, 10_500)).toBe(50);
});

test('ps may give a path for a name, short sizes, and only some columns', () => {
  const lines = ['9/ppid:1', '9/comm:/Apps/My App', '9/args:/Apps/My App -x', '9/vsz:1.5g', '9/user:ann', '8/ppid:1'];
  expect(parseSnapshot(lines).processes).toMatchObject([
    { pid: 9, name: 'My App', user: 'ann', virtualMemory: 1.5 * 2 ** 30, stamp: 'args /Apps/My App -x' },
  ]);
});
