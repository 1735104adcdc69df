import type { ApplicationDescriptor, BuildProject } from '../../app/api/types/builds';
import type { Remote } from '../../app/api/types/connectors';
import type { Files } from '../../app/api/types/files';
import { changeJad, checkJadProperty, parseJad } from '../../app/builds/jad';
import { makeFolders } from '../../app/files/make-folders';
import { baseName, resolvePath } from '../../app/files/paths';
import type { FoundBuild } from './find-build';

const LARGEST_DESCRIPTOR = 1024 * 1024;

export interface BuildTarget {
  connection: string;
  /** An absolute path. */
  folder: string;
}

const within = (folder: string, path: string): string => (/^~(\/|$)/.test(path) ? path : resolvePath(path, folder));

function filesAt(files: Files, folder: string): Files {
  const at = (path: string): string => within(folder, path);
  return {
    home: files.home,
    list: (path, ...rest) => files.list(at(path), ...rest),
    stat: (path, ...rest) => files.stat(at(path), ...rest),
    open: (path, ...rest) => files.open(at(path), ...rest),
    readFile: (path, ...rest) => files.readFile(at(path), ...rest),
    readText: (path, ...rest) => files.readText(at(path), ...rest),
    writeFile: (path, ...rest) => files.writeFile(at(path), ...rest),
    writeText: (path, ...rest) => files.writeText(at(path), ...rest),
    makeFolder: (path, ...rest) => files.makeFolder(at(path), ...rest),
    remove: (path, ...rest) => files.remove(at(path), ...rest),
    rename: (from, to, ...rest) => files.rename(at(from), at(to), ...rest),
  };
}

/** It keeps no copy of the file, as the build's commands may rewrite that at any step. */
function descriptorAt(files: Files, path: string, signal: AbortSignal): ApplicationDescriptor {
  const changes = new Map<string, string | undefined>();
  const stored = (): Promise<string> => files.readText(path, { limit: LARGEST_DESCRIPTOR, signal });
  const read = async (): Promise<Map<string, string>> => parseJad(changeJad(await stored(), changes));
  return {
    path,
    properties: async () => Object.fromEntries(await read()),
    get: async (name) => (await read()).get(name),
    async set(name, value): Promise<void> {
      checkJadProperty(String(name), String(value));
      changes.set(String(name), String(value).trim());
    },
    remove: async (name) => void changes.set(name, undefined),
    async save(): Promise<void> {
      const before = await stored();
      const saved = new Map(changes);
      const after = changeJad(before, saved);
      if (after !== before) await files.writeText(path, after, { signal });
      for (const [name, value] of saved) if (changes.get(name) === value) changes.delete(name);
    },
  };
}

export function projectOf(
  { connection, files, exec, quote }: Remote,
  folder: string,
  { output, descriptor }: FoundBuild,
  deployment: boolean,
  signal: AbortSignal,
): BuildProject {
  const outputFolder = resolvePath(`./${output}`, folder);
  return {
    name: baseName(folder),
    path: folder,
    connection: connection.name,
    deployment,
    files: filesAt(files, folder),
    exec: (command, options) => exec(command, { signal, ...options, cwd: within(folder, options?.cwd ?? '.') }),
    quote,
    outputFolder,
    makeOutputFolder: () => makeFolders(files, outputFolder, { signal }),
    descriptor: descriptor ? descriptorAt(files, resolvePath(`./${descriptor}`, folder), signal) : undefined,
  };
}
