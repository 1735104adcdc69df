import { readFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import type { Attributes, Owners } from '../files/file-system';

export type OwnerNames = (attributes: Attributes) => Owners;

async function readNames(file: string): Promise<Map<number, string>> {
  const names = new Map<number, string>();
  const text = await readFile(file, 'utf8').catch(() => '');
  for (const [, name, id] of text.matchAll(/^([^#:\n][^:\n]*):[^:\n]*:(\d+):/gm)) {
    if (name && !names.has(Number(id))) names.set(Number(id), name);
  }
  return names;
}

/** Names from /etc/passwd and /etc/group, and numbers for the rest. Windows has no such owners. */
export async function loadOwnerNames(): Promise<OwnerNames> {
  if (process.platform === 'win32') return () => ({});
  const [users, groups] = await Promise.all([readNames('/etc/passwd'), readNames('/etc/group')]);
  try {
    // On macOS and with a directory service, the user's own account is not in the file.
    const { uid, username } = userInfo();
    if (!users.has(uid)) users.set(uid, username);
  } catch {
    // The process runs under a number that has no account.
  }
  return ({ uid, gid }) =>
    uid === undefined || gid === undefined
      ? {}
      : { owner: users.get(uid) ?? String(uid), group: groups.get(gid) ?? String(gid) };
}
