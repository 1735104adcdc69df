// What the tests and the benchmark need of the machine: Debian packages, an Electron, and a display.
import { execFileSync, spawnSync } from 'node:child_process';
import { withDisplay } from '../e2e/hosts/display';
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

/** Runs `work` with DISPLAY and YONDER_TEST_ELECTRON set. */
export async function withTestTools<T>(work: () => Promise<T>): Promise<T> {
  installPackages(PACKAGES);
  process.env.YONDER_TEST_ELECTRON = findElectron().path;
  return withDisplay(work);
}
