import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import type { Sshd } from '../hosts/sshd';
import type { User } from './user';
import type { Window } from './window';

export function connectionFields(server: Sshd): Record<string, string> {
  return { Host: '127.0.0.1', User: server.account.user, Port: String(server.port), Name: 'build box' };
}

/** A newcomer's first minute: add a host, trust its key, go down to a file and read its properties. */
export async function addHostAndReadFile(window: Window, user: User, server: Sshd): Promise<void> {
  server.write({ 'site/css/main.css': 'x'.repeat(2048) });
  await window.page.getByRole('button', { name: 'New Connection' }).click();
  await window.submit('New Connection', { ...connectionFields(server), Key: server.clientKey }, 'Add');
  await window.expand('build box', 'Files', 'My Home');
  await expect(window.dialog('Unknown host key')).toContainText('SHA256:');
  await window.submit('Unknown host key', {}, 'Trust and Connect');
  await window.expand('build box', 'My Home', 'site', 'css');
  await window.node('build box', 'main.css').click();
  await expect(window.properties).toContainText(`${server.home}/site/css/main.css`);
  await expect(window.properties).toContainText('2.0 KB (2,048 bytes)');
  await expect(window.properties).toContainText('rw-r--r-- (644)');
  expect(readFileSync(user.knownHosts, 'utf8')).toContain(readFileSync(`${server.hostKey}.pub`, 'utf8').split(' ')[1]);
}
