import { abortable } from '../../../app/abort';
import { messageOf, YonderError } from '../../../app/errors';
import { makeFolders as makeWithParents } from '../../../app/files/make-folders';
import { decodeText } from '../../../app/text/decode';
import { counted, quoted } from '../../../app/text/printable';
import { systemOf } from '../../connectors/files/plugin-system';
import { streamFile } from '../../connectors/files/read-file';
import { Refusal } from '../../connectors/files/refusal';
import { DeadEnd } from '../../host/locations';
import { describeIfThere, isFatal, problemOf } from '../../transfers/entries';
import { removeAll } from '../../transfers/operations';
import type { CliRequest } from '../context';
import { failWith, isNameless, type Located, locate, locateAll } from './files-places';

/** With `force`, a path that leads through a missing folder is one more that does not exist. */
function locateToDelete(request: CliRequest, text: string, force = false): Promise<Located | []> {
  return locate(request, text).catch((error: unknown): [] => {
    if (force && error instanceof DeadEnd) return [];
    throw error;
  });
}

export async function remove(
  request: CliRequest,
  texts: string[],
  { recursive, force }: { recursive?: boolean; force?: boolean },
): Promise<void> {
  const { client, signal } = request;
  const problems: string[] = [];
  const doomed = new Map<Located['provider'], string[]>();
  const check = async (place: Located): Promise<void> => {
    const { provider, path } = place;
    try {
      if (isNameless(place)) throw new Refusal('invalid', 'give the name of the folder to delete it');
      const found = await describeIfThere(await systemOf(provider, signal), path);
      if (found?.kind === 'folder' && !recursive)
        throw new Refusal('is-a-folder', 'it is a folder, and -r is not given');
      if (found || !force) doomed.set(provider, (doomed.get(provider) ?? []).concat(path));
    } catch (error) {
      problems.push(problemOf(error, `delete ${quoted(path)}`));
    }
  };
  const places = await Promise.all(texts.map((text) => locateToDelete(request, text, force)));
  await abortable(Promise.all(places.flat().map(check)), signal);
  let all = problems;
  for (const [provider, paths] of doomed) {
    const outcome = await client.ui.progress('Deleting', ({ report }) =>
      removeAll(provider, paths, { signal, onProgress: (count) => report({ message: counted(count, 'item') }) }),
    );
    all = all.concat(outcome.problems);
  }
  client.print({ problems: all });
  failWith(all);
}

export async function makeFolders(
  request: CliRequest,
  texts: string[],
  { parents }: { parents?: boolean },
): Promise<void> {
  const { client, signal } = request;
  const problems: string[] = [];
  for (const { provider, path } of await locateAll(request, texts)) {
    await (parents ? makeWithParents(provider, path, { signal }) : provider.makeFolder(path, { signal })).catch(
      (error: unknown) => {
        if (isFatal(error)) throw error;
        problems.push(messageOf(error));
      },
    );
  }
  client.print({ problems });
  failWith(problems);
}

/** Answers false once the reader has left. */
export function written(chunk: Uint8Array): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(chunk, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === 'EPIPE') resolve(!error);
      else reject(new YonderError('failed', `Standard output cannot be written (${error.code}).`));
    });
  });
}

/** The bytes as they are. With `--json`, the text as one string. */
export async function print(request: CliRequest, texts: string[]): Promise<void> {
  const { client, signal } = request;
  const problems: string[] = [];
  if (client.json) {
    const read = async ({ provider, path }: Located): Promise<string> =>
      decodeText(await provider.readFile(path, { signal }), quoted(path));
    return client.print((await Promise.all((await locateAll(request, texts)).map(read))).join(''));
  }
  const stream = async ({ provider, path }: Located): Promise<boolean> => {
    try {
      for await (const chunk of streamFile(await systemOf(provider, signal), path, Number.POSITIVE_INFINITY, signal)) {
        if (!(await written(chunk))) return false;
      }
    } catch (error) {
      problems.push(problemOf(error, `read ${quoted(path)}`));
    }
    return true;
  };
  for (const text of texts) if (!(await abortable(stream(await locate(request, text)), signal))) break;
  failWith(problems);
}
