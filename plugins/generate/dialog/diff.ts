import { structuredPatch } from 'diff';
import { decode } from '../encodings';
import type { Change } from '../output/plan';
import { counted } from '../summary';

/** Past this, the search for equal lines is slow, and the file shows as replaced. */
const MOST_EDITS = 1000;
const MOST_CHARACTERS = 200_000;

async function readable(bytes: Uint8Array | undefined, encoding?: string): Promise<string | undefined> {
  const text = bytes ? await decode(bytes, '', encoding).catch(() => undefined) : '';
  return text?.includes('\0') ? undefined : text?.replaceAll('\r\n', '\n');
}

function replaced(before: string, after: string): string[] {
  const marked = (text: string, sign: string): string[] =>
    (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => sign + line.replace('\n', ''));
  return marked(before, '-').concat(marked(after, '+'));
}

function hunksOf(before: string, after: string): string[] {
  const patch =
    before && after && structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: MOST_EDITS });
  if (!patch) return replaced(before, after);
  return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) =>
    [`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`].concat(lines),
  );
}

/** The hunks of a unified diff, or a sentence where lines would say nothing. */
export async function diffOf({ old, content, encoding }: Change): Promise<{ diff: string } | { text: string }> {
  const [before, after] = await Promise.all([readable(old, encoding), readable(content, encoding)]);
  if (after === undefined) return { text: `Not text: ${counted(content?.length ?? 0, 'byte')}.` };
  if (before === after) return { text: old ? 'Only its line endings or its encoding change.' : 'It is empty.' };
  const lines = hunksOf(before ?? '', after);
  if (before === undefined)
    lines.unshift(`\\ In place of ${counted(old?.length ?? 0, 'byte')} in another encoding, or of no text`);
  const diff = lines.join('\n');
  if (diff.length <= MOST_CHARACTERS) return { diff };
  const rest = counted(diff.length - MOST_CHARACTERS, 'more character');
  return { diff: `${diff.slice(0, MOST_CHARACTERS)}\n\\ And ${rest}, which are not shown` };
}
