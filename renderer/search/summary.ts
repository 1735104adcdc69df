import { counted } from '../../app/text/printable';
import { countHits, type FileHits } from './results';
import type { Run } from './store';

const inFiles = (matches: number, files: number): string =>
  `${counted(matches, 'match', 'matches')} in ${counted(files, 'file')}`;

export function describeFiles(files: readonly FileHits[]): string {
  const hosts = new Set(files.map(({ connection }) => connection)).size;
  return `${inFiles(countHits(files), files.length)}${hosts > 1 ? ` on ${hosts} hosts` : ''}`;
}

/** `chosen` are the files of a preview, with the matches that are ticked. */
export function summaryOf({ kind, state, results, limited, replaced }: Run, chosen: readonly FileHits[]): string {
  const { files, problems } = results;
  if (replaced) {
    const done = inFiles(replaced.matches, replaced.files);
    if (state === 'running') return `Replacing… ${done}`;
    if (state !== 'done') return `Stopped after replacing at least ${done}. Search again to see what is left.`;
    return `Replaced ${done}.${problems.length > 0 ? ` Skipped ${counted(problems.length, 'file')}.` : ''}`;
  }
  const found = describeFiles(kind === 'preview' ? chosen : files);
  if (state === 'running')
    return `${kind === 'preview' ? 'Preparing the preview' : 'Searching'}… ${files.length > 0 ? found : ''}`;
  if (state !== 'done') return `Stopped with ${found}.`;
  const more = limited ? ' There are more: narrow the search.' : '';
  if (kind === 'preview') return `${found} will be replaced.${more}`;
  return files.length > 0 ? `${found}.${more}` : 'No matches. Check the switches, the file names and where to look.';
}
