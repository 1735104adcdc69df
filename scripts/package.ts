import { rm } from 'node:fs/promises';
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import { officialElectron } from '../main/cli/official-electron';
import { main as build } from './build';
import { makeInstallers } from './package/installers';
import { verifyNpmInstalls } from './package/verify-npm';
import { findElectron, type TestElectron } from './test-electron';

const OPTIONS = {
  /** Fail where the official Electron is out of reach. */
  official: { type: 'boolean' },
  /** Also install the npm package, from a tarball and from git, and run it. */
  verify: { type: 'boolean' },
  /** For the tests: packs `dist` as it is into this folder, as one uncompressed deb. */
  quick: { type: 'string' },
} as const;

function chooseElectron(mustBeOfficial: boolean): TestElectron {
  const path = officialElectron({ cwd: '.', timeout: 300_000 });
  if (path) return { path, isOfficial: true };
  if (mustBeOfficial || process.platform !== 'linux')
    throw new Error("The official Electron can't be downloaded here.");
  return findElectron();
}

export async function main(args: string[]): Promise<void> {
  const { official = false, verify, quick } = parseArgs({ args, options: OPTIONS }).values;
  if (quick) return void (await makeInstallers(findElectron(), quick, true));
  const electron = chooseElectron(official);
  await build();
  await rm('release', { recursive: true, force: true });
  const files = await makeInstallers(electron, electron.isOfficial ? 'release' : 'release/testing-only', false);
  for (const file of files) console.log(`Made ${relative('.', file)}`);
  if (!electron.isOfficial) console.log('It is for testing only: the official Electron is out of reach here.');
  if (verify) await verifyNpmInstalls();
}
