import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { main as build } from './build';

/** Builds, then does what `yonder` does. Relative paths in `args` start where npm was called. */
export async function main(args: string[]): Promise<void> {
  await build();
  const child = spawn(process.execPath, [resolve('dist/cli/yonder.js'), ...args], {
    stdio: 'inherit',
    cwd: process.env.INIT_CWD,
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit');
  process.exitCode = status ?? 1;
}
