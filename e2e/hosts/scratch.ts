import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const folders: string[] = [];

/** A new folder that a test server's user can enter. */
export function scratchFolder(purpose: string): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `yonder-${purpose}-`)));
  chmodSync(folder, 0o755);
  folders.push(folder);
  return folder;
}

export function removeScratchFolders(): void {
  const all = folders.splice(0);
  if (all.length === 0) return;
  spawnSync('chmod', ['-R', 'u+rwX', ...all]);
  spawnSync('rm', ['-rf', ...all]);
}

/** Writes files by relative path, with their folders. A path that ends in `/` is an empty folder. */
export function writeTree(root: string, files: Record<string, string | Uint8Array>): string {
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(name.endsWith('/') ? path : dirname(path), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(path, content);
  }
  return root;
}
