// Installs the npm package as a user would, and runs its test on that. It needs the registry, so `npm test` leaves it out.
import { execFileSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';
import { withTestTools } from '../test-tools';

function npm(...args: string[]): void {
  // What `npm run` sets would point the install back at the checkout.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_reg)/.test(name)));
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], { env, stdio: 'inherit' });
}

export async function verifyNpmInstalls(): Promise<void> {
  const work = await mkdtemp(join(tmpdir(), 'yonder-verify-'));
  const commit = execFileSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8' }).trim();
  const sources = {
    tarball: [join(work, `yonder-${version}.tgz`)],
    git: ['--install-links', `git+${pathToFileURL(resolve('.'))}#${commit}`],
  };
  try {
    npm('pack', '--pack-destination', work);
    for (const [name, source] of Object.entries(sources)) {
      console.log(`\n== Installed from ${name}`);
      const prefix = join(work, name);
      npm('install', '--global', '--prefix', prefix, ...source);
      await withTestTools(async () => {
        const env = { ...process.env, YONDER_TEST_NPM_PREFIX: prefix };
        execFileSync('node_modules/.bin/playwright', ['test', 'e2e/npm-package.spec'], { env, stdio: 'inherit' });
      });
    }
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}
