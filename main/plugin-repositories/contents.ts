// A plug-in's files: read from a folder or an archive, and written to either.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { FileEntry, Files } from '../../app/api/types/files';
import { throwIfAborted, YonderError } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { decodeText } from '../../app/text/decode';
import { compareText } from '../../app/text/natural-order';
import { counted, quoted } from '../../app/text/printable';
import { bytesOf, pathOf } from '../archives/member';
import { packerFor } from '../archives/packers';
import { memorySource } from '../archives/source';
import { unpack } from '../archives/unpack';
import { explain } from '../connectors/files/refusal';
import { systemCode } from '../store/system-code';
import { INDEX_NAME } from './index-file';

export const LARGEST_ARCHIVE = 64 * 1024 * 1024;
const LARGEST_PLUGIN = 256 * 1024 * 1024;
const MOST_ENTRIES = 20_000;
const MANIFEST = /^plugin\.(json|xml)$/i;

export interface Contents {
  /** The name of its folder, which is the id of a plug-in that states none. */
  name: string;
  files: { path: string; bytes: Uint8Array; isProgram: boolean }[];
}

/** Counts each entry before it is read. */
function limiter(source: string): (size: number) => void {
  let [entries, bytes] = [0, 0];
  return (size) => {
    bytes += size;
    if (++entries <= MOST_ENTRIES && bytes <= LARGEST_PLUGIN) return;
    const limit = entries > MOST_ENTRIES ? counted(MOST_ENTRIES, 'entry', 'entries') : '256 MiB';
    throw new YonderError('too-large', `${quoted(source)} holds more than the ${limit} that a plug-in may have.`);
  };
}

/** The names along a relative path that stays inside its folder on every system. */
export function namesInside(path: string, source: string): string[] {
  const inside = /^\/|^[A-Za-z]:|\\/.test(path) ? undefined : pathOf(path);
  if (inside !== undefined) return inside.split('/').filter(Boolean);
  throw new YonderError('denied', `${quoted(source)} has an entry outside its folder: ${quoted(path)}.`);
}

function notPlain(source: string, path: string): YonderError {
  const why = 'a link or a special file, which could lead outside its folder';
  return new YonderError('denied', `${quoted(path)} in ${quoted(source)} is ${why}.`);
}

async function hasDependencies(files: Files, top: FileEntry[], signal: AbortSignal): Promise<boolean> {
  const found = top.find(({ name }) => name === 'package.json');
  if (!found || !top.some(({ name }) => name === 'node_modules')) return false;
  const text = decodeText(await files.readFile(found.path, { signal }), found.name);
  try {
    return Object.keys(JSON.parse(text).dependencies ?? {}).length > 0;
  } catch {
    throw new YonderError('invalid', `${quoted(found.path)} is damaged: it is no JSON object.`);
  }
}

/** Leaves out hidden names, repositories, and a `node_modules` that only serves development. */
export async function readFolder(files: Files, folder: string, signal: AbortSignal): Promise<Contents> {
  const top = await files.list(folder, { signal });
  if (!top.some(({ name }) => MANIFEST.test(name))) {
    const isRepository = top.some(({ name }) => name === INDEX_NAME);
    const why = isRepository ? 'is a repository, not a plug-in' : 'has neither plugin.json nor plugin.xml';
    throw new YonderError('not-found', `${quoted(folder)} ${why}.`);
  }
  const count = limiter(folder);
  const found: [path: string, entry: FileEntry][] = [];
  async function walk(entries: FileEntry[], prefix: string): Promise<void> {
    for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
      const path = namesInside(prefix + entry.name, folder).join('/');
      if (entry.link !== undefined) throw notPlain(folder, path);
      count(entry.type === 'file' ? entry.size : 0);
      if (entry.type === 'file') found.push([path, entry]);
      const inner = entry.type === 'folder' ? await files.list(entry.path, { signal }) : [];
      if (!inner.some(({ name }) => name === INDEX_NAME)) await walk(inner, `${path}/`);
    }
  }
  const needsModules = await hasDependencies(files, top, signal);
  await walk(
    top.filter(({ name }) => needsModules || name !== 'node_modules'),
    '',
  );
  const contents: Contents = { name: baseName(folder), files: [] };
  for (const [path, entry] of found.sort(([a], [b]) => compareText(a, b))) {
    const bytes = await files.readFile(entry.path, { signal, limit: Math.max(entry.size, 1) });
    contents.files.push({ path, bytes, isProgram: (entry.mode & 0o100) !== 0 });
  }
  return contents;
}

/** The manifest is at the top of the archive, or in its only folder. `source` ends with the archive's name. */
export async function readArchive(
  archive: Uint8Array,
  source: string,
  name: string,
  signal: AbortSignal,
): Promise<Contents> {
  const files: Contents['files'] = [];
  const count = limiter(source);
  try {
    const unpacked = await unpack(source, memorySource(archive), archive.length);
    for await (const member of unpacked.members) {
      throwIfAborted(signal);
      count(member.size);
      const names = namesInside(member.name, source);
      if (member.kind === 'folder' || names[0] === '__MACOSX') continue;
      if (member.kind !== 'file') throw notPlain(source, member.name);
      const bytes = await bytesOf(member.content(unpacked.source));
      if (!names.some((part) => part.startsWith('.')))
        files.push({ path: names.join('/'), bytes, isProgram: (member.mode & 0o100) !== 0 });
    }
  } catch (error) {
    throw explain(error, `read ${quoted(source)}`);
  }
  const [top = ''] = files[0]?.path.split('/') ?? [];
  const isWrapped = files.every(({ path }) => path.startsWith(`${top}/`));
  const own = isWrapped ? files.map((file) => ({ ...file, path: file.path.slice(top.length + 1) })) : files;
  if (!own.some(({ path }) => MANIFEST.test(path)))
    throw new YonderError('not-found', `${quoted(source)} has neither plugin.json nor plugin.xml.`);
  return { name: isWrapped ? top : name, files: own };
}

/** A zip whose bytes do not depend on when its files were changed. */
export async function packArchive({ files }: Contents, folderName: string): Promise<Buffer> {
  const packer = packerFor('zip');
  const modified = new Date(2000, 0, 1).getTime();
  async function fill(): Promise<void> {
    for (const { path, bytes, isProgram } of files) {
      const item = { name: `${folderName}/${path}`, size: bytes.length, mode: isProgram ? 0o755 : 0o644, modified };
      await packer.add({ ...item, kind: 'file' }, Readable.from([Buffer.from(bytes)]));
    }
    packer.end();
  }
  const [archive] = await Promise.all([buffer(packer.output), fill()]);
  return archive;
}

/** Into a new folder below `parent`, which it returns. */
export async function writeFolder({ name, files }: Contents, parent: string): Promise<string> {
  const folder = join(parent, ...namesInside(name, name));
  for (const { path, bytes, isProgram } of files) {
    try {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), bytes, { flag: 'wx', mode: isProgram ? 0o755 : 0o644 });
    } catch (cause) {
      const code = systemCode(cause) ?? 'unknown cause';
      const why = ['EEXIST', 'ENOTDIR'].includes(code) ? 'another entry has its name' : `it can't be written (${code})`;
      throw new YonderError('failed', `Cannot unpack ${quoted(path)} of ${quoted(name)}: ${why}.`, { cause });
    }
  }
  return folder;
}
