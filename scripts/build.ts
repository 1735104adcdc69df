import { chmod, cp, readdir, rm } from 'node:fs/promises';
import { type BuildOptions, build } from 'esbuild';
import { buildBundle } from './build-bundle';
import { bundleCommand, cacheCommand } from './build-command';
import { NOTE_PACKAGES, writeNotices } from './build-notices';
import { WINDOW } from './build-window';

// The oldest Electron that the code runs on has these.
const NODE: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node18.15',
  format: 'cjs',
  mainFields: ['module', 'main'],
  // Large packages that few runs need are loaded when they are.
  external: [
    'electron',
    'ssh2',
    'ws',
    'iconv-lite',
    'hash-wasm',
    'yauzl',
    'saxes',
    'yazl',
    'tar-stream',
    'chardet',
    'yaml',
    'prettier',
    'prettier-plugin-java',
    '@lydell/node-pty',
  ],
  supported: { 'dynamic-import': false },
  plugins: [NOTE_PACKAGES],
  logLevel: 'warning',
};

const COPIES: [from: string, to: string][] = [
  ['renderer/index.html', 'renderer/index.html'],
  ['resources/icon.svg', 'renderer/icon.svg'],
  ['resources/help', 'help'],
  ['resources/plugin-template', 'plugin-template'],
  ['resources/plugin.schema.json', 'plugin.schema.json'],
  ['app/api', 'api'],
];

async function buildPlugin(name: string): Promise<void> {
  await cp(`plugins/${name}`, `dist/plugins/${name}`, {
    recursive: true,
    filter: (path) => !/\.ts$|[\\/]testing$/.test(path),
  });
  await build({ ...NODE, entryPoints: [`plugins/${name}/index.ts`], outfile: `dist/plugins/${name}/index.js` });
}

export async function main(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await Promise.all([
    bundleCommand(NODE),
    build({
      ...NODE,
      entryPoints: ['main/cli/launcher.ts'],
      outfile: 'dist/cli/yonder.js',
      banner: { js: '#!/usr/bin/env node' },
    }),
    buildBundle({ ...NODE, entryPoints: ['main/electron/main.ts'], outdir: 'dist/electron' }),
    build({ ...NODE, entryPoints: ['main/electron/launcher.ts', 'main/electron/preload.ts'], outdir: 'dist/electron' }),
    build({ ...NODE, entryPoints: ['main/plugins/runtime/worker.ts'], outfile: 'dist/plugin-worker.js' }),
    build(WINDOW),
    ...(await readdir('plugins')).filter((name) => name !== 'shared').map(buildPlugin),
    ...COPIES.map(([from, to]) => cp(from, `dist/${to}`, { recursive: true })),
  ]);
  await writeNotices('dist/THIRD-PARTY-NOTICES.txt');
  await chmod('dist/cli/yonder.js', 0o755);
  await cacheCommand();
}
