// What is inside one archive file, as a file system and as a provider.

import { abortable } from '../../app/abort';
import type { Cancellable } from '../../app/api/types/common';
import type { FileEntry } from '../../app/api/types/files';
import { quoted } from '../../app/text/printable';
import { entriesIn } from '../connectors/files/entries';
import type { Attributes, FileSystem, Listed, OpenFile, OpenMode } from '../connectors/files/file-system';
import { explain, Refusal } from '../connectors/files/refusal';
import { checked, SystemProvider } from '../connectors/files/system-provider';
import type { Found, Shelf } from './shelf';

export { Shelf } from './shelf';

const CHUNK = 256 * 1024;
const BATCH = 2000;

async function readOnly(): Promise<never> {
  throw new Refusal('unsupported', "an archive can't be changed in place, so extract it first");
}

const nothing = async (): Promise<undefined> => undefined;

function entrySystem(find: (path: string, enters?: boolean) => Promise<Found>): FileSystem {
  const describe = (follows: boolean) => (at: string) =>
    find(at).then(({ archive, path }) => archive.describe(path, follows));
  const changes = { truncate: readOnly, setMode: readOnly, setOwner: readOnly, stamp: readOnly, write: readOnly };
  return {
    traits: readOnly,
    home: readOnly,
    realPath: async (path) => path,
    login: nothing,
    ownersOf: async () => ({}),
    spaceAt: nothing,
    lstat: describe(false),
    stat: describe(true),
    readLink: (at) => find(at).then(({ archive, path }) => archive.readLink(path)),
    async *readFolder(at: string): AsyncGenerator<Listed[]> {
      const { archive, path } = await find(at, true);
      const all = await archive.list(path);
      for (let start = 0; start < all.length; start += BATCH) yield all.slice(start, start + BATCH);
    },
    async open(at: string, how: OpenMode): Promise<OpenFile> {
      if (how !== 'read') return readOnly();
      const { archive, path } = await find(at);
      const { attributes, read } = await archive.open(path);
      return { ...changes, chunkSize: CHUNK, read, stat: async () => attributes, sync: nothing, close: nothing };
    },
    makeFolder: readOnly,
    makeLink: readOnly,
    stamp: readOnly,
    setOwner: readOnly,
    removeFile: readOnly,
    removeFolder: readOnly,
    rename: readOnly,
    place: readOnly,
    replace: readOnly,
  };
}

const marked = (entry: FileEntry): FileEntry => ({ ...entry, readable: !entry.broken, writable: false, virtual: true });

export class Entries extends SystemProvider {
  readonly calls: FileSystem;

  constructor(shelf: Shelf, outer: [string, Attributes], signal?: AbortSignal) {
    super();
    this.calls = entrySystem((path, enters = false) => shelf.find(outer, path, enters, signal));
  }

  async system(): Promise<FileSystem> {
    return this.calls;
  }

  async roots(): Promise<FileEntry[]> {
    return [];
  }

  override async *list(path: string, options?: Cancellable): AsyncGenerator<FileEntry[]> {
    try {
      for await (const batch of entriesIn(this.calls, checked(path), options?.signal)) yield batch.map(marked);
    } catch (error) {
      throw explain(error, `list ${quoted(path)}`);
    }
  }

  override async stat(path: string, options?: Cancellable): Promise<FileEntry> {
    return marked(await super.stat(path, options));
  }

  async readRange(path: string, start: number, length: number, options?: Cancellable): Promise<Uint8Array> {
    const reading = this.calls.open(checked(path), 'read').then((file) => file.read(start, length));
    return abortable(reading, options?.signal).catch((error: unknown) => {
      throw explain(error, `read ${quoted(path)}`);
    });
  }

  refuse(path: string): Promise<never> {
    return readOnly().catch((error: unknown) => {
      throw explain(error, `change ${quoted(path)}`);
    });
  }
}
