import type { Cancellable } from '../../app/api/types/common';
import type { ConnectionInfo, ConnectorService, Remote } from '../../app/api/types/connectors';
import type { FileEntry, FileProvider, Files } from '../../app/api/types/files';
import type { ResourceChange } from '../../app/api/types/resources';
import { quoteForShell, type Shell } from '../../app/commands/quote';
import { YonderError } from '../../app/errors';
import { needsHome, parentPath, resolvePath } from '../../app/files/paths';
import { decodeText } from '../../app/text/decode';
import { printable } from '../../app/text/printable';

/** A connection's Files subsystem, connected. */
export interface FileAccess {
  provider: FileProvider;
  service: ConnectorService;
  publish(change: ResourceChange): void;
}

type Reach = (signal?: AbortSignal) => Promise<FileAccess>;

export function shellOf({ systemType }: ConnectionInfo): Shell {
  return systemType === 'windows' || (systemType === 'local' && process.platform === 'win32') ? 'windows' : 'posix';
}

function createFiles(reach: Reach): Files {
  async function at(typed: string, options?: Cancellable): Promise<FileAccess & { path: string }> {
    const access = await reach(options?.signal);
    return { ...access, path: resolvePath(typed, needsHome(typed) ? await access.provider.home(options) : '/') };
  }
  async function change(
    kind: 'created' | 'deleted',
    typed: string,
    options: Cancellable | undefined,
    work: (provider: FileProvider, path: string) => Promise<void>,
  ): Promise<void> {
    const { provider, path, publish } = await at(typed, options);
    await work(provider, path);
    publish({ kind, absoluteName: path, parent: parentPath(path) });
  }
  const files: Files = {
    home: async (options) => (await reach(options?.signal)).provider.home(options),
    stat: (typed, options) => at(typed, options).then(({ provider, path }) => provider.stat(path, options)),
    readFile: (typed, options) => at(typed, options).then(({ provider, path }) => provider.readFile(path, options)),
    async open(typed, mode = 'r', options) {
      const [{ provider, path, publish }, { openHandle }] = await Promise.all([
        at(typed, options),
        import('../file-handle/handle'),
      ]);
      const onChange = (): void => publish({ kind: 'created', absoluteName: path, parent: parentPath(path) });
      return openHandle(provider, path, mode, { name: typed, signal: options?.signal, onChange });
    },
    readText: async (typed, options) => decodeText(await files.readFile(typed, options), printable(typed)),
    writeFile: (typed, content, options) =>
      change('created', typed, options, (provider, path) => provider.writeFile(path, content, options)),
    writeText: (typed, text, options) => files.writeFile(typed, Buffer.from(text), options),
    makeFolder: (typed, options) =>
      change('created', typed, options, (provider, path) => provider.makeFolder(path, options)),
    remove: (typed, options) => change('deleted', typed, options, (provider, path) => provider.remove(path, options)),
    async rename(from, to, options): Promise<void> {
      const { path: target, publish } = await at(to, options);
      await change('deleted', from, options, (provider, path) => provider.rename(path, target, options));
      publish({ kind: 'created', absoluteName: target, parent: parentPath(target) });
    },
    async list(typed, options): Promise<FileEntry[]> {
      const { provider, path } = await at(typed, options);
      const batches: FileEntry[][] = [];
      for await (const batch of provider.list(path, options)) batches.push(batch);
      return batches.flat();
    },
  };
  return files;
}

export function createRemote(connection: ConnectionInfo, reach: Reach): Remote {
  return {
    connection,
    files: createFiles(reach),
    quote: async (text) => quoteForShell(text, shellOf(connection)),
    async exec(command, options = {}) {
      const { service, provider } = await reach(options.signal);
      if (!service.exec) throw new YonderError('unsupported', `${printable(connection.name)} can't run commands.`);
      const { cwd, signal } = options;
      const folder = cwd === undefined ? cwd : resolvePath(cwd, needsHome(cwd) ? await provider.home({ signal }) : '/');
      return service.exec(command, { ...options, cwd: folder });
    },
  };
}
