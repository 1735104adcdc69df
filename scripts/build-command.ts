import { spawnSync } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';
import { buildBundle } from './build-bundle';

/** ssh2's optional native parts stay where npm built them. It does without those that it can't load. */
const NATIVE_PARTS: Plugin = {
  name: 'native-parts',
  setup({ onResolve }) {
    onResolve({ filter: /^cpu-features$/ }, () => ({ external: true }));
    onResolve({ filter: /sshcrypto\.node$/ }, ({ path }) => ({
      path: path.replace('.', 'ssh2/lib/protocol'),
      external: true,
    }));
  },
};

/** Most commands need ssh2, and it loads fastest from the bundle's bytecode. */
export async function bundleCommand(options: BuildOptions): Promise<void> {
  await buildBundle({
    ...options,
    entryPoints: ['main/cli/yonder.ts'],
    outfile: 'dist/cli/main.js',
    external: options.external?.filter((name) => name !== 'ssh2'),
    plugins: [...(options.plugins ?? []), NATIVE_PARTS],
  });
}

/**
 * Runs three commands, which save the bytecode of the functions that they call: that of all functions takes longer to
 * load than it saves. The last gets as far as a login, with a proxy that ends at once. Needs all of `dist`.
 */
export async function cacheCommand(
  [program, ...entry]: [string, ...string[]] = [process.execPath, 'dist/cli/yonder.js'],
): Promise<void> {
  const home = await mkdtemp(join(tmpdir(), 'yonder-build-'));
  const config = join(home, 'config');
  const env = { HOME: home, USERPROFILE: home, YONDER_HOME: join(home, 'data'), YONDER_SAVE_BYTECODE: '1' };
  try {
    await writeFile(config, 'Host nowhere\n  ProxyCommand exit\n');
    for (const args of [['--help'], ['cp', '-r', resolve('dist/api'), join(home, 'copy')], ['ls', 'nowhere:']]) {
      spawnSync(program, [...entry, '-F', config, ...args], {
        env: { ...env, ELECTRON_RUN_AS_NODE: '1' },
        timeout: 30_000,
      });
    }
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}
