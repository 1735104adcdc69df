import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { messageOf } from '../../app/errors';
import type { Problem } from '../../app/manifest/model';
import { readSmallFile } from './plugin-folder';
import type { PluginReading } from './read-plugin';

const MAX_ENTRY_SIZE = 64 * 1024 * 1024;
const COMMON_JS_NAMES = ['exports', 'require', 'module', '__filename', '__dirname'];

/** Node starts the stack of code that does not compile with `FILE:LINE`. */
export function placeOfSyntaxError(error: unknown): Pick<Problem, 'file' | 'line'> | undefined {
  const { name, stack = '' } = (error ?? {}) as Partial<Error>;
  const [, file, line] = (name === 'SyntaxError' && /^(?!SyntaxError)(.+):(\d+)\n/.exec(stack)) || [];
  return file === undefined ? undefined : { file, line: Number(line) };
}

function findEntry(path: string): string | undefined {
  try {
    return createRequire(path).resolve(path);
  } catch {
    return undefined;
  }
}

/** Compiles the plug-in's entry, and runs none of it. */
export async function syntaxProblems({ folder, manifest }: PluginReading): Promise<Problem[]> {
  const file = manifest && findEntry(join(folder, manifest.main));
  if (!file || !/\.c?js$/.test(file)) return [];
  try {
    const source = await readSmallFile(file, file, MAX_ENTRY_SIZE);
    compileFunction(source.toString(), COMMON_JS_NAMES, { filename: file });
    return [];
  } catch (error) {
    const message = `The code can't be loaded: ${messageOf(error)}`;
    return [{ file, line: placeOfSyntaxError(error)?.line ?? 1, severity: 'error', message }];
  }
}
