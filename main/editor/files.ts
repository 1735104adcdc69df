// Opening and saving one file, on files that are already reached.
import { createHash } from 'node:crypto';
import type { FileProvider } from '../../app/api/types/files';
import { LARGEST_EDITED, type Opened, type Saved, type TextFile } from '../../app/editor/model';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import { counted, quoted } from '../../app/text/printable';
import { explain, unlessRefused } from '../connectors/files/refusal';
import { checked, SystemProvider } from '../connectors/files/system-provider';
import { findWritable, writeBeside, writeInPlace } from '../connectors/files/write-file';
import { decodeFile, encodeFile, UnencodableError } from './text-file';

const OTHERS_READ = 0o004;
/** Stands for whatever a file holds that has grown past the limit. */
const TOO_LARGE = 'too-large';

interface Options {
  signal?: AbortSignal;
  /** Whether sudo can be offered. */
  sudo: boolean;
}

const revisionOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

async function isInArchive(provider: FileProvider, path: string, signal?: AbortSignal): Promise<boolean> {
  const folder = parentPath(path);
  if (!/\.(zip|jar|war|ear|tar|tgz|gz)(\/|$)/i.test(folder)) return false;
  return (await provider.stat(folder, { signal })).type === 'file' || isInArchive(provider, folder, signal);
}

export async function openText(
  provider: FileProvider,
  path: string,
  { signal, sudo, ...decoding }: Options & { charset?: string; encoding?: string },
): Promise<Opened> {
  try {
    const [bytes, { mode, writable }] = await Promise.all([
      provider.readFile(path, { signal, limit: LARGEST_EDITED }),
      provider.stat(path, { signal }),
    ]);
    const file = decodeFile(bytes, decoding);
    if (!file) return { outcome: 'binary' };
    const content = { ...file, revision: revisionOf(bytes), secret: mode !== 0 && !(mode & OTHERS_READ) };
    const access = writable ? 'write' : (await isInArchive(provider, path, signal)) ? 'archive' : 'read';
    return { outcome: 'text', content, access, sudo: sudo && access !== 'archive' };
  } catch (error) {
    if (hasCode(error, 'too-large')) return { outcome: 'too-large' };
    if (hasCode(error, 'denied')) return { outcome: 'denied', message: messageOf(error), sudo };
    throw error;
  }
}

/** By content, as times are only as fine as a second. Undefined if the file is missing. */
function currentRevision(provider: FileProvider, path: string, signal?: AbortSignal): Promise<string | undefined> {
  return provider.readFile(path, { signal, limit: LARGEST_EDITED }).then(revisionOf, (error: unknown) => {
    if (hasCode(error, 'not-found')) return undefined;
    if (hasCode(error, 'too-large')) return TOO_LARGE;
    throw error;
  });
}

/** The writing answers with a reason, and changes nothing, if only `inPlace` can do it. */
async function planWrite(
  provider: FileProvider,
  start: string,
  signal?: AbortSignal,
): Promise<(bytes: Uint8Array, inPlace: boolean) => Promise<string | undefined>> {
  if (!(provider instanceof SystemProvider)) {
    return (bytes) => provider.writeFile(start, bytes, { signal }).then(() => undefined);
  }
  const system = await provider.system();
  const { path, old } = await findWritable(system, checked(start));
  const links = (old && system.countLinks && (await unlessRefused(system.countLinks(path, signal)))) ?? 1;
  return async (bytes, inPlace) => {
    if (links <= 1 && (await writeBeside(system, path, bytes, old, signal))) return undefined;
    if (inPlace) return writeInPlace(system, path, bytes, old?.size ?? 0).then(() => undefined);
    return links > 1
      ? `This file has ${counted(links, 'hard link')}, and only writing in place keeps them together.`
      : 'This file can only be written in place: you may not replace it, or not with its owner, group and mode.';
  };
}

export async function saveText(
  provider: FileProvider,
  path: string,
  file: TextFile & { revision?: string; inPlace: boolean },
  { signal, sudo }: Options,
): Promise<Saved> {
  try {
    const bytes = encodeFile(file);
    if (bytes.length > LARGEST_EDITED) {
      throw new YonderError(
        'too-large',
        `The editor saves up to ${counted(LARGEST_EDITED, 'byte')}. Remove some text.`,
      );
    }
    const revision = revisionOf(bytes);
    const write = await planWrite(provider, path, signal);
    const found = await currentRevision(provider, path, signal);
    // Also when an earlier save arrived, and its answer was lost with the link.
    if (found === revision) return { outcome: 'saved', revision };
    if (found !== file.revision) return found ? { outcome: 'changed', revision: found } : { outcome: 'deleted' };
    const message = await write(bytes, file.inPlace);
    return message ? { outcome: 'in-place', message } : { outcome: 'saved', revision };
  } catch (cause) {
    if (cause instanceof UnencodableError) return { outcome: 'unencodable', message: cause.message, at: cause.at };
    const error = explain(cause, `save ${quoted(path)}`);
    if (hasCode(error, 'denied')) return { outcome: 'denied', message: messageOf(error), sudo };
    throw error;
  }
}
