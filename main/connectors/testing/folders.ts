import { linkSync, mkdirSync, writeFileSync } from 'node:fs';
import type { FileEntry, FileProvider } from '../../../app/api/types/files';

export async function listAll(provider: FileProvider, path: string): Promise<FileEntry[]> {
  const entries: FileEntry[] = [];
  for await (const batch of provider.list(path)) entries.push(...batch);
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Files named 0, 1, 2 and so on. They are hard links, which are much quicker to make. */
export function fillFolder(folder: string, count: number): string {
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    if (index % 10_000 === 0) writeFileSync(`${folder}/${index}`, '');
    else linkSync(`${folder}/${index - (index % 10_000)}`, `${folder}/${index}`);
  }
  return folder;
}

export async function namesIn(provider: FileProvider, path: string): Promise<string[]> {
  return (await listAll(provider, path)).map(({ name }) => name);
}
