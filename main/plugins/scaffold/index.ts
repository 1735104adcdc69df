import { lstat, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { YonderError } from '../../../app/errors';
import { readJsonManifest } from '../../../app/manifest/read-json';
import { printable, quoted } from '../../../app/text/printable';

/** Keeps the tools of this project, and npm, away from the template's files. */
const TEMPLATE_SUFFIX = /\.template$/;
const API_FOLDER = 'yonder';
const CAUSES: Record<string, string> = {
  EACCES: 'it may not be written',
  EPERM: 'it may not be written',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EEXIST: 'a file is in the way',
  ENOTDIR: 'a file is in the way',
};

export interface NewPlugin {
  /** The default is made from the folder's name. */
  id?: string;
  name?: string;
  templateFolder: string;
  /** Holds the `.ts` files of the public API. */
  apiFolder: string;
  schemaFile: string;
}

interface Identity {
  id: string;
  name: string;
}

function identityOf(folder: string, given: NewPlugin): Identity {
  const words = basename(folder).match(/[\p{L}\p{N}_][\p{L}\p{N}_.-]*/gu) ?? ['plugin'];
  const id = given.id ?? words.join('-');
  const { manifest, problems } = readJsonManifest(JSON.stringify({ id }), 'plugin.json');
  if (manifest?.id !== id || problems.length > 0) {
    const rule = 'Use letters, digits, dots, dashes and underscores, and start with a letter or digit.';
    throw new YonderError('invalid', `${quoted(id)} can't be the id of a plug-in. ${rule}`);
  }
  return { id, name: printable(given.name?.trim() || basename(folder).trim() || id) };
}

/** By their path inside `folder`. */
async function textsIn(folder: string, within = ''): Promise<[path: string, text: string][]> {
  const texts: [string, string][] = [];
  for (const entry of await readdir(join(folder, within), { withFileTypes: true })) {
    const path = join(within, entry.name);
    if (entry.isDirectory()) texts.push(...(await textsIn(folder, path)));
    else texts.push([path, await readFile(join(folder, path), 'utf8')]);
  }
  return texts;
}

function fillIn(path: string, text: string, identity: Identity): string {
  // In a manifest, a text that starts with one percent sign is a key of plugin.properties.
  const inJson = (value: string): string => JSON.stringify(value.replace(/^%/, '%%')).slice(1, -1);
  return text.replace(/\{\{(id|name)\}\}/g, (_, key: keyof Identity) =>
    path.endsWith('.json') ? inJson(identity[key]) : identity[key],
  );
}

async function contentsOf(options: NewPlugin, identity: Identity): Promise<Map<string, string>> {
  const contents = new Map<string, string>();
  for (const [source, text] of await textsIn(options.templateFolder)) {
    const path = source.replace(TEMPLATE_SUFFIX, '');
    contents.set(path, fillIn(path, text, identity));
  }
  for (const [path, text] of await textsIn(options.apiFolder)) {
    // As declarations, they leave no empty scripts behind when the plug-in is built.
    if (/(?<!\.test)\.ts$/.test(path)) contents.set(join(API_FOLDER, path.replace(/(\.d)?\.ts$/, '.d.ts')), text);
  }
  return contents.set(join(API_FOLDER, 'plugin.schema.json'), await readFile(options.schemaFile, 'utf8'));
}

async function refuseTaken(folder: string, paths: string[]): Promise<void> {
  for (const path of paths) {
    if (await lstat(join(folder, path)).catch(() => undefined)) {
      throw new YonderError('exists', `${quoted(folder)} already has ${quoted(path)}. Choose another folder.`);
    }
  }
}

/** Writes a plug-in that runs as it is, and returns the paths of its files. It writes all of them or none. */
export async function createPlugin(givenFolder: string, options: NewPlugin): Promise<string[]> {
  const folder = resolve(givenFolder);
  const contents = await contentsOf(options, identityOf(folder, options));
  // A new plugin.json would put a plugin.xml out of use.
  await refuseTaken(folder, ['plugin.json', 'plugin.xml', ...contents.keys()]);
  const written: string[] = [];
  try {
    for (const [path, text] of contents) {
      const file = join(folder, path);
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, text, { flag: 'wx' });
      written.push(file);
    }
  } catch (cause) {
    await Promise.all(written.map((file) => rm(file, { force: true })));
    const { code = 'an unknown error' } = cause as NodeJS.ErrnoException;
    throw new YonderError('failed', `No plug-in was made in ${quoted(folder)}: ${CAUSES[code] ?? code}.`, { cause });
  }
  return written.sort();
}
