import { posix } from 'node:path';
import type { FileEntry } from '../../app/api';
import { quote } from '../shared/refusal';
import { compareText, invalid } from './formats/text';
import { openZip, packZip, tooLarge, type ZipEntry } from './formats/zip';
import { inParallel } from './in-parallel';
import { below, entriesOf, type Place, read, shown } from './place';

export const LARGEST_ARTIFACT = 1024 << 20;
export const LARGEST_DESCRIPTION = 16 << 20;
export const MANIFEST = 'META-INF/MANIFEST.MF';
const DEEPEST = 64;

/** What is in a bundle or a feature, whether it is a jar or a folder. Paths are relative to it. */
export interface Contents {
  label: string;
  /** The names of the files in one of its folders. */
  filesIn(folder: string): Promise<string[]>;
  /** Undefined if there is none. Another letter case will do. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** All below a folder, named from there. */
  entries(folder: string): Promise<ZipEntry[]>;
  /** The jar itself. A folder has none. */
  bytes?: Uint8Array;
}

function matching(names: string[], wanted: string): string | undefined {
  return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

async function openJar(place: Place, signal: AbortSignal): Promise<Contents> {
  const [label, bytes] = [shown(place), await read(place, LARGEST_ARTIFACT, signal)];
  const zip = await openZip(bytes, label);
  return {
    label,
    bytes,
    filesIn: async (folder) =>
      zip.names.flatMap((name) => (posix.dirname(name) === folder ? posix.basename(name) : [])),
    async read(path) {
      const name = matching(zip.names, path);
      return name === undefined ? undefined : zip.read(name, LARGEST_DESCRIPTION);
    },
    async entries(folder) {
      const found: ZipEntry[] = [];
      let room = LARGEST_ARTIFACT;
      for (const name of zip.names.filter((one) => one.startsWith(`${folder}/`))) {
        const content = await zip.read(name, room);
        room -= content.length;
        found.push({ name: name.slice(folder.length + 1), content });
      }
      return found;
    },
  };
}

async function readTree(top: Place, signal: AbortSignal): Promise<ZipEntry[]> {
  const found: [name: string, entry: FileEntry][] = [];
  let size = 0;
  async function walk(folder: string, depth: number): Promise<void> {
    if (depth > DEEPEST)
      throw invalid(shown(top), `its folders are nested over ${DEEPEST} deep, or its links form a loop`);
    for (const entry of await entriesOf(below(top, folder), signal)) {
      found.push([folder + entry.name + (entry.type === 'folder' ? '/' : ''), entry]);
      size += entry.size;
      if (size > LARGEST_ARTIFACT) throw tooLarge(shown(top), LARGEST_ARTIFACT);
      if (entry.type === 'folder') await walk(`${folder}${entry.name}/`, depth + 1);
    }
  }
  await walk('', 0);
  return inParallel(found, async ([name, { type, mode }]) => {
    const content = type === 'folder' ? new Uint8Array() : await read(below(top, name), LARGEST_ARTIFACT, signal);
    return { name, content, mode };
  });
}

function openFolder(place: Place, signal: AbortSignal): Contents {
  const listings = new Map<string, Promise<FileEntry[]>>();
  async function namesIn(folder: string, type: FileEntry['type']): Promise<string[]> {
    const listing = listings.get(folder) ?? entriesOf(below(place, folder), signal);
    listings.set(folder, listing);
    return (await listing).filter((entry) => entry.type === type).map(({ name }) => name);
  }
  /** Only names that are listed are followed, so no header can lead out of the folder. */
  async function find(path: string, type: FileEntry['type']): Promise<string | undefined> {
    if (path === posix.dirname(path)) return '.';
    const parent = await find(posix.dirname(path), 'folder');
    const name = parent && matching(await namesIn(parent, type), posix.basename(path));
    return name && `${parent}/${name}`;
  }
  return {
    label: shown(place),
    filesIn: (folder) => find(folder, 'folder').then((found) => (found ? namesIn(found, 'file') : [])),
    read: (path) =>
      find(path, 'file').then((found) => (found ? read(below(place, found), LARGEST_DESCRIPTION, signal) : undefined)),
    entries: (folder) => readTree(below(place, folder), signal),
  };
}

export async function openContents(place: Place, type: FileEntry['type'], signal: AbortSignal): Promise<Contents> {
  return type === 'folder' ? openFolder(place, signal) : openJar(place, signal);
}

/** Java finds a jar's manifest only if it comes first. */
export function packJar(label: string, entries: ZipEntry[]): Promise<Uint8Array> {
  const unfit = entries.find(({ name }) => /\\|^[a-z]:|^\/|(^|\/)\.\.(\/|$)|\p{Cs}/iu.test(name));
  if (unfit) throw invalid(label, `a jar can't hold the name ${quote(unfit.name)}`);
  const rank = ({ name }: ZipEntry): number => Number(name !== 'META-INF/' && name !== MANIFEST);
  return packZip([...entries].sort((a, b) => rank(a) - rank(b) || compareText(a.name, b.name)));
}
