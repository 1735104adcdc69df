// The programs that the user names: remembering them, and starting them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod';
import { YonderError } from '../../app/errors';
import { FORMAT_VERSION, parseVersioned } from '../../app/profiles/versioned-file';
import { decodeText } from '../../app/text/decode';
import { quoted } from '../../app/text/printable';
import { toNativePath } from '../connectors/local/native-path';
import { systemCode } from '../store/system-code';

const FILE = 'open-with.json';

const programSchema = z.object({ type: z.string(), command: z.string().min(1), arguments: z.string().default('') });

export type Program = z.infer<typeof programSchema>;

/** The last one chosen comes first. */
export async function readPrograms(dataFolder: string): Promise<Program[]> {
  const path = join(dataFolder, FILE);
  const bytes = await readFile(path).catch((error: unknown) => {
    if (systemCode(error) !== 'ENOENT') throw error;
  });
  if (!bytes) return [];
  const { data } = z.array(programSchema).safeParse(parseVersioned(decodeText(bytes, path), path).programs);
  if (!data) throw new YonderError('invalid', `${path} must list "programs", each with a "type" and a "command".`);
  return data;
}

/** Throws, and leaves the file alone, if that is damaged or newer. */
export async function rememberProgram(dataFolder: string, program: Program): Promise<void> {
  const programs = [program, ...(await readPrograms(dataFolder)).filter(({ type }) => type !== program.type)];
  await mkdir(dataFolder, { recursive: true, mode: 0o700 });
  const text = JSON.stringify({ version: FORMAT_VERSION, programs }, undefined, 2);
  await writeFileAtomic(join(dataFolder, FILE), `${text}\n`, { mode: 0o600 });
}

/** Spaces part them and quotes keep them together. Nothing is expanded. */
export function splitArguments(text: string): string[] {
  const quotes = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quotes, ''))) throw new YonderError('invalid', 'A quote is not closed.');
  return (text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(quotes, '$1$2'));
}

/** `file` is absolute, so it is never an option. The program may outlive Yonder. */
export async function startProgram(
  program: Program,
  file: string,
  onFailure: (sentence: string) => void,
): Promise<void> {
  const typed = program.command.replace(/^"(.+)"$/, '$1');
  const command = /^~[\\/]/.test(typed)
    ? join(homedir(), typed.slice(2))
    : typed.startsWith('/')
      ? toNativePath(typed)
      : typed;
  const words = splitArguments(program.arguments);
  if (process.platform === 'win32' && /\.(bat|cmd)[. ]*$/i.test(command)) {
    throw new YonderError('invalid', 'Windows runs a batch file through a shell. Name the program itself.');
  }
  const isBundle = process.platform === 'darwin' && /\.app\/?$/.test(command);
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const child = spawn(
    isBundle ? '/usr/bin/open' : command,
    isBundle ? ['-a', command, file, '--args', ...words] : [...words, file],
    { cwd: homedir(), env, detached: true, stdio: 'ignore' },
  );
  await once(child, 'spawn').catch((error: unknown) => {
    throw systemCode(error) === 'ENOENT'
      ? new YonderError('not-found', `There is no program ${quoted(typed)} on this machine. Give its full path.`)
      : new YonderError(
          'denied',
          `${quoted(typed)} can't be started (${systemCode(error)}). Check that it is a program.`,
        );
  });
  child.on('exit', (status) => status && onFailure(`${quoted(typed)} ended with status ${status}.`));
  child.unref();
}
