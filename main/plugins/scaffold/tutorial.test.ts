// Follows docs/plugin-tutorial.md as a reader would, with the built `yonder` command.
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { registryWith, temporaryFolder, writeFiles } from '../runtime/testing/registry';

const PROJECT = join(__dirname, '../../..');
const BLOCKS = [
  ...readFileSync(join(PROJECT, 'docs/plugin-tutorial.md'), 'utf8').matchAll(/^```(.*)\n([\s\S]*?)^```$/gm),
];

function withAddition(path: string, addition: string) {
  const text = readFileSync(path, 'utf8');
  if (!path.endsWith('.json')) return `${text}\n${addition}`;
  const manifest = JSON.parse(text);
  for (const [key, list] of Object.entries(JSON.parse(`{${addition}}`)))
    manifest[key] = [...(manifest[key] ?? []), ...list];
  return manifest;
}

/** An output of `...` stands for that of any command that succeeds. */
function runSession(session: string, home: string, bin: string) {
  const env = {
    ...process.env,
    HOME: home,
    PATH: bin + delimiter + process.env.PATH,
    npm_config_update_notifier: 'false',
  };
  for (const [, command, expected] of session.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
    if (command.includes('npm install')) {
      // The project has the same packages, and tests stay off the network.
      symlinkSync(join(PROJECT, 'node_modules'), join(home, 'logtools/node_modules'));
      continue;
    }
    const { status, stdout, stderr } = spawnSync('sh', ['-c', command], { cwd: home, env, encoding: 'utf8' });
    if (expected === '...\n') expect({ command, status, stderr }).toEqual({ command, status: 0, stderr: '' });
    else expect({ command, output: stdout + stderr }).toEqual({ command, output: expected });
  }
}

it('the tutorial does what it says', { timeout: 240_000 }, async () => {
  const [home, bin] = [temporaryFolder(), temporaryFolder()];
  symlinkSync(join(PROJECT, 'dist/cli/yonder.js'), join(bin, 'yonder'));
  for (const [, label, text] of BLOCKS) {
    const [, verb, name] = /^\w+ (add|replace)=(\S+)$/.exec(label) ?? [];
    if (name) writeFiles(home, { [name]: verb === 'add' ? withAddition(join(home, name), text) : text });
    else if (label === 'console') runSession(text, home, bin);
    else expect.unreachable(`No reader would know what to do with the block "${label}".`);
  }

  // Only the window shows property pages.
  const { registry } = await registryWith({});
  await registry.load({ folders: [join(home, 'logtools')], disabled: [] });
  const [page] = registry.catalog.propertyPages;
  const { facts } = await (await registry.resolve(page.pluginId, page.class))({
    selection: [{ path: join(home, 'logs/app.log') }],
    files: { readText: (path) => readFileSync(path, 'utf8') },
  });
  expect(facts).toEqual([
    { label: 'Lines', value: '4' },
    { label: 'Errors', value: '2' },
  ]);
});
