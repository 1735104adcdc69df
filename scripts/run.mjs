// Runs scripts/NAME.ts. It is plain JavaScript, as on a fresh clone it must first install what runs TypeScript.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const installed = 'node_modules/.package-lock.json';
const isCurrent =
  existsSync('node_modules/tsx') &&
  existsSync(installed) &&
  statSync(installed).mtimeMs + 5000 >= statSync('package-lock.json').mtimeMs;
// The install below runs `prepare`, which comes back here.
if (process.env.YONDER_INSTALLING) process.exit(0);
if (!isCurrent) {
  console.error('Installing packages…');
  // A global install from git, or a dry run of `npm pack`, hands its own setting down.
  const flags = '--global=false --dry-run=false --include=dev --no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(`npm ci ${flags}`, {
    shell: true,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, YONDER_INSTALLING: '1' },
  });
  if (status !== 0) process.exit(1);
}

const require = createRequire(import.meta.url);
require('tsx/cjs');
const [name, ...args] = process.argv.slice(2);
try {
  await require(`./${name}.ts`).main(args);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
