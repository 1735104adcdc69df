import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs `work` with DISPLAY set to an Xvfb of its own. */
export async function withDisplay<T>(work: () => Promise<T>): Promise<T> {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1440x900x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit').then(() => Promise.reject(new Error('Xvfb did not start.')));
  ended.catch(() => {});
  const [number] = await Promise.race([once(server.stdout, 'data'), ended]);
  process.env.DISPLAY = `:${String(number).trim()}`;
  delete process.env.WAYLAND_DISPLAY;
  try {
    return await work();
  } finally {
    server.kill();
  }
}
