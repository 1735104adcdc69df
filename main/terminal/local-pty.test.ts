import { execFileSync } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { openLocalPty } from './local-pty';

test('what a shell printed last is kept, though it ended while this process was busy', async () => {
  const { signal } = new AbortController();
  const pty = await openLocalPty({ script: 'seq 1500', size: { columns: 80, rows: 24 }, signal });
  execFileSync('sleep', ['0.2']);
  expect((await text(pty.output)).split('\r\n').slice(-2)).toEqual(['1500', '']);
  expect(await pty.ended).toBe(0);
});
