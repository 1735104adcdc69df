import { posix } from 'node:path';
import type { FileEntry } from '../../../app/api';
import { quote, unless } from '../../shared/refusal';
import { error, OK, type Status } from '../names/validate';
import { partsOf, pathBelow } from '../project/paths';
import type { Sources } from '../project/sources';
import type { ClasspathEntry } from './rules';

/** A project on a host. The folders beside it stand for the rest of its workspace. */
export interface ProjectOnDisk {
  sources: Sources;
  folder: string;
  /** In the workspace: `/NAME`. */
  path: string;
  /** Names that Eclipse links to places elsewhere. */
  links: string[];
}

async function lookUp({ sources, folder, path: project }: ProjectOnDisk, path: string): Promise<FileEntry | undefined> {
  const inside = pathBelow(project, path);
  const places = inside ? [posix.join(folder, ...inside)] : [posix.join(folder, '..', path), path];
  const found = await Promise.all(places.map((place) => sources.stat(place).catch(unless('denied'))));
  return found.find((entry) => entry && !entry.broken);
}

async function startsAsArchive({ remote, signal }: Sources, path: string): Promise<boolean> {
  const handle = await remote.files.open(path, 'r', { signal });
  try {
    // A jar may also start with a script that launches it.
    return /^(PK|JM|#!)/.test(Buffer.from(await handle.readAt(0, 2)).toString('latin1'));
  } finally {
    await handle.close();
  }
}

/** Whether one entry stands for something that can be used. */
export async function validateClasspathEntry(
  project: ProjectOnDisk,
  { kind, path, optional, sourceAttachment }: ClasspathEntry,
  checkSourceAttachment: boolean,
): Promise<Status> {
  if (kind === 'variable' || kind === 'container')
    return partsOf(path).length > 0 ? OK : error(`This ${kind} has no name.`);
  const what = `The ${kind === 'source' ? 'source folder' : kind} ${quote(path)}`;
  const inside = pathBelow(project.path, path);
  if (!path.startsWith('/')) return error(`${what} must be an absolute path.`);
  if (kind === 'source' && !inside) return error(`${what} is outside the project.`);
  if (inside && project.links.some((link) => pathBelow(link, inside.join('/')))) return OK;
  const found = await lookUp(project, path);
  if (!found)
    return optional ? OK : error(`${what} ${kind === 'project' ? 'is not beside this one' : 'does not exist'}.`);
  if (kind !== 'library') return found.type === 'folder' ? OK : error(`${what} is a file.`);
  if (found.type === 'file') {
    const isArchive = await startsAsArchive(project.sources, found.path).catch(unless('denied'));
    if (!isArchive) return error(`${what} ${isArchive === undefined ? "can't be read" : 'is not an archive'}.`);
  }
  if (!checkSourceAttachment || !sourceAttachment || (await lookUp(project, sourceAttachment))) return OK;
  return error(`The source attachment ${quote(sourceAttachment)} of ${quote(path)} does not exist.`);
}
