// Installs the npm package as a user would. It needs the registry, and so is no part of `npm test`.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';

function npm(cwd: string, ...args: string[]): string {
  // What `npm run` sets would point the install back at the checkout.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_reg)/.test(name)));
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  return execFileSync('npm', [...args, ...quiet], { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

async function checkCommand(command: string, home: string): Promise<void> {
  const options = { cwd: home, env: { PATH: process.env.PATH, HOME: home, YONDER_HOME: join(home, 'data') } };
  const run = (...args: string[]): string => execFileSync(command, args, { ...options, encoding: 'utf8' }).trim();
  assert.equal(run('--version'), version);
  run('mkdir', 'made-by-yonder');
  assert.match(run('ls', '.'), /made-by-yonder/);
  assert.match(run('plugin', 'ls'), /teams/i);
  const server = spawn(command, [], { ...options, stdio: ['ignore', 'pipe', 'ignore'], timeout: 60_000 });
  try {
    const lines = createInterface(server.stdout);
    const [address] = await Promise.race([once(lines, 'line'), once(lines, 'close')]);
    assert.ok(address, 'yonder printed no address.');
    assert.match(await (await fetch(address)).text(), /<title>Yonder/);
  } finally {
    server.kill();
  }
}

export async function verifyNpmInstalls(): Promise<void> {
  const work = await mkdtemp(join(tmpdir(), 'yonder-verify-'));
  try {
    npm('.', 'pack', '--pack-destination', work);
    const [packed, cloned] = [join(work, 'packed'), join(work, 'cloned')];
    for (const folder of [packed, cloned]) await mkdir(folder);
    npm(packed, 'install', '--global', '--prefix', packed, join(work, `yonder-${version}.tgz`));
    await checkCommand(join(packed, 'bin/yonder'), packed);
    console.log('Installed from npm pack: the command and the browser mode work.');
    const commit = execFileSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8' }).trim();
    npm(cloned, 'install', '--prefix', cloned, `git+${pathToFileURL(resolve('.'))}#${commit}`);
    await checkCommand(join(cloned, 'node_modules/.bin/yonder'), cloned);
    console.log('Installed from git: the command and the browser mode work.');
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}
