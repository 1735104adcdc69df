import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import { PluginRegistry, type RegistryOptions } from '../../registry';

let workerText: string | undefined;

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'yonder-plugins-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function bundle(entry: string) {
  const options = { bundle: true, platform: 'node', target: 'node18.15', write: false } as const;
  return buildSync({ entryPoints: [entry], ...options }).outputFiles[0].text;
}

/** What is neither text nor bytes is written as JSON. */
export function writeFiles(folder: string, files: Record<string, unknown>) {
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
}

/** A loaded registry over `files`, whose `bundled/` and `user/` hold plug-ins. */
export async function registryWith(files: Record<string, unknown>, options: Partial<RegistryOptions> = {}) {
  const root = temporaryFolder();
  workerText ??= bundle(join(__dirname, '../worker.ts'));
  writeFiles(root, { ...files, 'worker.js': workerText });
  const output: string[][] = [];
  const stopped: string[] = [];
  const registry = new PluginRegistry({
    builtins: [],
    bundledFolder: join(root, 'bundled'),
    userFolder: join(root, 'user'),
    workerFile: join(root, 'worker.js'),
    onOutput: (...piece) => output.push(piece),
    ...options,
  });
  onTestFinished(() => registry.dispose());
  registry.onStopped((id) => stopped.push(id));
  await registry.load({ folders: [], disabled: [] });
  const info = (id: string) => registry.catalog.plugins.find((plugin) => plugin.id === id);
  return { registry, root, output, stopped, info };
}

/** A registry with the one plug-in `p`, named Probe, whose index.js is `code`. */
export async function probe(code: string, options: Partial<RegistryOptions> = {}) {
  const files = { 'user/p/plugin.json': { id: 'p', name: 'Probe' }, 'user/p/index.js': code };
  const made = await registryWith(files, options);
  const call = async (name: string, ...args: unknown[]) => (await made.registry.resolve('p', name))(...args);
  return { ...made, call };
}
