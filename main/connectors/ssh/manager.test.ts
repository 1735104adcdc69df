import { expect, test, vi } from 'vitest';
import { SshConfig } from './config';
import './diagnose';
import { sshServiceManager } from './manager';

const loaded = vi.hoisted(() => ({ ssh2: false }));
vi.mock('ssh2/lib/client.js', (original) => {
  loaded.ssh2 = true;
  return original();
});

test('ssh2 is loaded with the first service', async () => {
  const manager = sshServiceManager({ config: new SshConfig() });
  expect([manager.id, loaded.ssh2]).toEqual(['ssh', false]);
  const service = await manager.createService({ id: 'a', name: 'A', host: 'a', systemType: 'linux' }, undefined);
  expect(loaded.ssh2).toBe(true);
  await expect(service.exec('true')).rejects.toThrow('A is not connected.');
});
