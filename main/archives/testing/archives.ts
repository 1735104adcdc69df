import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type Headers, pack } from 'tar-stream';
import type { FileProvider } from '../../../app/api/types/files';
import type { LocalProvider } from '../../connectors/local/local-provider';

export function shell(folder: string, script: string): string {
  return execFileSync('sh', ['-ec', script], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
}

/** For what the real tar would not write. */
export async function writeTar(path: string, members: (Headers & { text?: string })[]): Promise<void> {
  const tar = pack();
  for (const { text = '', ...header } of members) tar.entry(header, text);
  tar.finalize();
  writeFileSync(path, await buffer(tar as AsyncIterable<Uint8Array>));
}

/** Replaces bytes, given as Latin-1, by as many others. */
export function patch(path: string, from: string, to: string): void {
  writeFileSync(path, readFileSync(path, 'latin1').replaceAll(from, to), 'latin1');
}

/** As a plug-in would write it, with a count of what is read. */
export function pluginProvider(local: LocalProvider, hasRanges = true) {
  const read = { bytes: 0, calls: 0 };
  const provider: FileProvider = {
    home: () => local.home(),
    roots: () => local.roots(),
    list: (path) => local.list(path),
    stat: (path) => local.stat(path),
    readFile: (path) => local.readFile(path),
    writeFile: (path, content) => local.writeFile(path, content),
    makeFolder: (path) => local.makeFolder(path),
    rename: (from, to) => local.rename(from, to),
    remove: (path) => local.remove(path),
  };
  if (hasRanges)
    provider.readRange = async (path, start, length) => {
      const bytes = readFileSync(path).subarray(start, start + length);
      read.bytes += bytes.length;
      read.calls++;
      return bytes;
    };
  return { provider, read };
}
