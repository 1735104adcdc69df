// What the tests and the benchmark need of the machine: Debian packages, an Electron, and a display.
import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { findElectron } from './test-electron';

const PACKAGES =
  `xvfb xauth libgtk-3-0 libnss3 libasound2 libgbm1 libxss1 libxtst6 fonts-dejavu-core chromium procps openssl
  openssh-server openssh-client dropbear-bin proftpd-core proftpd-mod-crypto putty-tools libnss-wrapper libpam-wrapper
  ripgrep busybox sudo zip unzip fish vim-tiny gcc libc6-dev make python3 default-jdk-headless`.split(/\s+/);

function missingPackages(wanted: string[]): string[] {
  const { stdout, error } = spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status} ${Package} ${Provides}\n'], {
    encoding: 'utf8',
  });
  if (error) throw new Error(`The tests start real servers, and need Debian with: ${wanted.join(' ')}`);
  const installed = new Set(
    stdout.split('\n').flatMap((line) => (line.startsWith('installed ') ? line.split(/[ ,]+/) : [])),
  );
  return wanted.filter((name) => !installed.has(name));
}

export function installPackages(wanted: string[]): void {
  const missing = missingPackages(wanted);
  if (missing.length === 0) return;
  const install = ['install', '-y', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0)
    throw new Error(`The tests need some packages. Run:\n  sudo apt-get ${install.join(' ')}`);
  console.error(`Installing ${missing.join(' ')}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of [['update'], install])
    execFileSync('apt-get', ['-qq', ...args], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}

async function startDisplay(): Promise<{ server: ChildProcess; display: string }> {
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1440x900x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit').then(() => Promise.reject(new Error('Xvfb did not start.')));
  ended.catch(() => {});
  const [number] = await Promise.race([once(server.stdout, 'data'), ended]);
  return { server, display: `:${String(number).trim()}` };
}

/** Runs `work` with DISPLAY and YONDER_TEST_ELECTRON set. */
export async function withTestTools<T>(work: () => Promise<T>): Promise<T> {
  installPackages(PACKAGES);
  process.env.YONDER_TEST_ELECTRON = findElectron().path;
  const { server, display } = await startDisplay();
  process.env.DISPLAY = display;
  delete process.env.WAYLAND_DISPLAY;
  try {
    return await work();
  } finally {
    server.kill();
  }
}
