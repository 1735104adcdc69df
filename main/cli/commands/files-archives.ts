import { formatOf } from '../../../app/files/archives';
import { systemOf } from '../../connectors/files/plugin-system';
import { unlessRefused } from '../../connectors/files/refusal';
import { isNameless, type Located } from './files-places';

/** Whether it was typed as `a.zip/` or `a.zip/.`. It may still be a real folder. */
export function namesInside(place: Located): boolean {
  return formatOf(place.path) !== undefined && (place.text.endsWith('/') || isNameless(place));
}

async function kindAt({ provider, path }: Located, signal: AbortSignal): Promise<string | undefined> {
  return (await unlessRefused((await systemOf(provider, signal)).stat(path)))?.kind;
}

async function meansEntries(source: Located, signal: AbortSignal): Promise<boolean> {
  return namesInside(source) && (await kindAt(source, signal)) === 'file';
}

/** Puts an archive's entries in the place of `a.zip/`, and makes the folder that they go into. */
export async function withEntries(sources: Located[], target: Located, signal: AbortSignal): Promise<Located[]> {
  const result: Located[] = [];
  for (const source of sources) {
    if (!(await meansEntries(source, signal))) {
      result.push(source);
      continue;
    }
    for await (const batch of source.provider.list(source.path, { signal }))
      for (const { path } of batch) result.push({ ...source, path, text: path });
    // A file in the way is reported here, so that a lone entry never replaces it.
    if ((await kindAt(target, signal)) !== 'folder') await target.provider.makeFolder(target.path, { signal });
  }
  return result;
}
