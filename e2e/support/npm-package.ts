import { execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder, writeTree } from '../hosts/scratch';
import { ROOT, type User } from './user';

/** Unpacks what `npm pack` makes beside links to its declared dependencies, and to no other package. */
function unpack(): { modules: string; command: string } {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  // In the checkout, npm would build again under the other tests.
  const source = writeTree(scratchFolder('npm'), { 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  cpSync(join(ROOT, 'dist'), join(source, 'dist'), { recursive: true });
  const flags = ['--silent', '--offline', `--cache=${source}/cache`];
  const archive = execFileSync('npm', ['pack', ...flags], { cwd: source, encoding: 'utf8' }).trim();
  const modules = join(scratchFolder('project'), 'node_modules');
  mkdirSync(join(modules, 'yonder'), { recursive: true });
  execFileSync('tar', ['-xzf', join(source, archive), '--strip-components=1', '-C', join(modules, 'yonder')]);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
  }
  return { modules, command: join(modules, 'yonder', manifest.bin.yonder) };
}

/** The package that `npm run package -- --verify` has installed, or else one that needs no registry. */
export function npmPackage() {
  const prefix = process.env.YONDER_TEST_NPM_PREFIX;
  const { modules, command } = prefix
    ? { modules: join(prefix, 'lib/node_modules'), command: join(prefix, 'bin/yonder') }
    : unpack();
  return { modules, start: (user: User, ...args: string[]) => spawn(command, args, { env: user.env, cwd: user.home }) };
}
