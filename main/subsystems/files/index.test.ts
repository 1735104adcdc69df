import { expect, it } from 'vitest';
import { readJsonManifest } from '../../../app/manifest/read-json';
import { filesPlugin } from '.';

it('declares both configurations, and has the code for each', async () => {
  const manager = { id: 'ssh', createService: () => Promise.reject(new Error('Not used.')) };
  const plugin = filesPlugin(manager);
  const { manifest, problems } = readJsonManifest(JSON.stringify(plugin.manifest), 'plugin.json');
  expect(problems).toEqual([]);
  expect(manifest.systemTypes.map(({ id }) => id)).toEqual(['local', 'linux', 'unix', 'windows', 'ssh']);
  expect(manifest.configurations).toMatchObject([
    { id: 'local.files', systemTypeIds: ['local'], filterFamily: 'files', filterTypes: [{ id: 'default' }] },
    { id: 'ssh.files', systemTypeIds: ['linux', 'unix', 'windows', 'ssh'], filterFamily: 'files' },
  ]);
  const code = await plugin.load();
  expect(manifest.configurations.map((declared) => code[declared.class].connectorServiceManager.id)).toEqual([
    'local',
    'ssh',
  ]);
});
