import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';

test.each(['SIGINT', 'SIGTERM'])('the first %s lets a write finish, and the second ends the process', (signal) => {
  const script = `
    const interrupt = () => process.kill(process.pid, '${signal}');
    require('./main/host/signals.ts').onInterrupt(() => console.log('heard'));
    require('write-file-atomic')(process.argv[1], 'text', { tmpfileCreated: interrupt }).then(() => {
      console.log('written');
      setTimeout(interrupt, 10);
      setTimeout(() => {}, 20_000);
    });`;
  const ended = spawnSync(process.execPath, ['-r', 'tsx/cjs', '-e', script, join(scratchFolder('signals'), 'file')]);
  expect([String(ended.stdout), ended.signal]).toEqual(['heard\nwritten\n', signal]);
});
