import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type BuildOptions, build } from 'esbuild';

/**
 * A bundle that a launcher runs from bytecode. V8 needs its source at each start too, and takes ASCII as it is. esbuild
 * leaves other characters in regular expressions, where an escape means the same.
 */
export async function buildBundle(options: BuildOptions): Promise<void> {
  const { outputFiles } = await build({ ...options, minifyWhitespace: true, lineLimit: 200, write: false });
  for (const { path, text } of outputFiles) {
    const ascii = text.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, ascii);
  }
}
