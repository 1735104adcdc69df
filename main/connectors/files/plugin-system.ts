import type { FileEntry, FileProvider } from '../../../app/api/types/files';
import { toErrorData } from '../../../app/errors';
import type { Attributes, FileSystem, Listed, OpenFile, OpenMode, Owners, Stamp, Traits } from './file-system';
import { tooLarge } from './read-file';
import { isRefusalCode, Refusal } from './refusal';
import { SystemProvider } from './system-provider';

const CHUNK = 4 * 1024 * 1024;
const LARGEST_WHOLE_FILE = 256 * 1024 * 1024;

function refuse(error: unknown): never {
  const { code, message } = toErrorData(error);
  throw isRefusalCode(code) ? new Refusal(code, message.replace(/^Cannot .*": |\.$/g, '')) : error;
}

async function unsupported(): Promise<never> {
  throw new Refusal('unsupported');
}

function followed({ type, size, modified, mode }: FileEntry): Attributes {
  return { kind: type, size, modified, mode };
}

function own(entry: FileEntry): Attributes {
  return entry.link === undefined ? followed(entry) : { kind: 'link', size: 0, modified: entry.modified };
}

export function isUsableName({ name }: { name: string }): boolean {
  return !/^\.{0,2}$|[/\0]/.test(name);
}

/** The system calls on top of a plug-in's provider, with the fallback for each capability that it lacks. */
class PluginSystem implements FileSystem {
  constructor(
    private readonly provider: FileProvider,
    private readonly options: { signal?: AbortSignal },
  ) {}

  async traits(): Promise<Traits> {
    const stamps = this.provider.setAttributes !== undefined;
    return {
      remote: true,
      inOrder: false,
      posix: false,
      appendsOnly: true,
      replaces: this.provider.replace !== undefined,
      keepsModes: stamps,
      keepsTimes: stamps,
      windows: false,
    };
  }

  home(): Promise<string> {
    return this.provider.home(this.options);
  }

  async realPath(path: string): Promise<string> {
    return path;
  }

  async login(): Promise<undefined> {}

  async ownersOf(): Promise<Owners> {
    return {};
  }

  async spaceAt(): Promise<undefined> {}

  async *readFolder(path: string): AsyncGenerator<Listed[]> {
    try {
      for await (const batch of this.provider.list(path, this.options)) {
        yield batch.filter(isUsableName).map((entry) => ({ name: entry.name, attributes: own(entry) }));
      }
    } catch (error) {
      refuse(error);
    }
  }

  async lstat(path: string): Promise<Attributes> {
    return own(await this.entry(path));
  }

  async stat(path: string): Promise<Attributes> {
    const entry = await this.entry(path);
    if (entry.broken) throw new Refusal('not-found');
    return followed(entry);
  }

  async readLink(path: string): Promise<string> {
    return (await this.entry(path)).link ?? unsupported();
  }

  async open(path: string, how: OpenMode): Promise<OpenFile> {
    const { provider, options } = this;
    if (how === 'update' && !provider.appendFile) return unsupported();
    let whole: Promise<Uint8Array> | undefined;
    let end = how === 'update' ? (await this.stat(path)).size : 0;
    const held: Uint8Array[] = [];
    let isStored = how !== 'create';
    const flush = async (): Promise<void> => {
      if (!isStored) await provider.writeFile(path, Buffer.concat(held), options).catch(refuse);
      isStored = true;
    };
    return {
      chunkSize: CHUNK,
      stat: () => flush().then(() => this.stat(path)),
      async read(position, length) {
        if (provider.readRange) return provider.readRange(path, position, length, options).catch(refuse);
        whole ??= provider.readFile(path, { ...options, limit: LARGEST_WHOLE_FILE }).catch(refuse);
        return (await whole).subarray(position, position + length);
      },
      async write(position, bytes) {
        if (position !== end) return unsupported();
        end += bytes.length;
        isStored = provider.appendFile !== undefined;
        if (provider.appendFile) await provider.appendFile(path, bytes, options).catch(refuse);
        else if (end > LARGEST_WHOLE_FILE) throw tooLarge(LARGEST_WHOLE_FILE);
        else held.push(bytes);
      },
      truncate: unsupported,
      setMode: unsupported,
      setOwner: unsupported,
      stamp: (stamp) => flush().then(() => this.stamp(path, stamp)),
      sync: flush,
      close: flush,
    };
  }

  makeFolder(path: string): Promise<void> {
    return this.provider.makeFolder(path, this.options).catch(refuse);
  }

  makeLink(path: string, pointsTo: string): Promise<void> {
    return this.provider.makeLink?.(path, pointsTo, this.options).catch(refuse) ?? unsupported();
  }

  stamp(path: string, stamp: Stamp): Promise<void> {
    return this.provider.setAttributes?.(path, stamp, this.options).catch(refuse) ?? unsupported();
  }

  setOwner(): Promise<void> {
    return unsupported();
  }

  removeFile(path: string): Promise<void> {
    return this.provider.remove(path, this.options).catch(refuse);
  }

  removeFolder(path: string): Promise<void> {
    return this.removeFile(path);
  }

  rename(from: string, to: string): Promise<void> {
    return this.provider.rename(from, to, this.options).catch(refuse);
  }

  place(from: string, to: string): Promise<void> {
    return this.rename(from, to);
  }

  async replace(from: string, to: string): Promise<boolean> {
    await this.provider.replace?.(from, to, this.options).catch(refuse);
    return this.provider.replace !== undefined;
  }

  private entry(path: string): Promise<FileEntry> {
    return this.provider.stat(path, this.options).catch(refuse);
  }
}

/** The system calls of any provider. `signal` goes with each call to a plug-in. */
export async function systemOf(provider: FileProvider, signal?: AbortSignal): Promise<FileSystem> {
  return provider instanceof SystemProvider ? provider.system() : new PluginSystem(provider, { signal });
}
