import { baseName, joinPath, parentPath } from '../../app/files/paths';
import { Refusal } from '../connectors/files/refusal';
import { describeIfThere, isUnchanged, looksAlike, secondOf } from './entries';
import type { Note } from './journal';
import type { Item, Run } from './run';

/** `done` is for what an earlier run has copied. */
export type Verdict = 'copy' | 'skip' | 'done';

/** `a.txt` becomes `a (2).txt`, `a.tar.gz` `a (2).tar.gz`, and a folder keeps its name whole. */
export function numberedName(name: string, number: number, isFolder: boolean): string {
  const extension = isFolder ? '' : (/(?<=.)(\.tar)?\.[^. ]+$/.exec(name)?.[0] ?? '');
  const stem = name.slice(0, name.length - extension.length).replace(/(?<=.) \(\d{1,3}\)$/, '');
  return `${stem} (${number})${extension}`;
}

/** `claimed` holds the paths that other items of the transfer will get. */
async function keepBoth({ to }: Run, item: Item, claimed: (path: string) => boolean): Promise<void> {
  for (let number = 2; item.old; number++) {
    const name = numberedName(baseName(item.target), number, item.attributes.kind === 'folder');
    item.path = joinPath(parentPath(item.target), name);
    if (!claimed(item.path)) item.old = await describeIfThere(to.system, item.path);
  }
}

/** What an earlier run had settled, as long as the target is as that run found or left it. */
function recall({ to }: Run, { attributes, old }: Item, note: Note): Verdict | undefined {
  if (note.state === 'skipped') return 'skip';
  if (!old) return 'copy';
  if (old.kind === 'folder') return attributes.kind === 'folder' ? 'copy' : undefined;
  if (old.kind === 'link' && attributes.kind === 'link') return 'copy';
  const isOurs =
    old.kind === attributes.kind && (to.traits.keepsTimes ? looksAlike(old, note) : old.size === note.size);
  if (isOurs) return note.state === 'done' && isUnchanged(note, attributes) ? 'done' : 'copy';
  return note.replaces && isUnchanged(note.replaces, old) ? 'copy' : undefined;
}

/** Decides what happens to an item whose name may be taken. It may get another path. */
export async function settle(
  run: Run,
  item: Item,
  isTop: boolean,
  claimed: (path: string) => boolean,
): Promise<Verdict> {
  const note = run.journal.find(run.to.connection, item.target);
  if (note?.as) {
    item.path = note.as;
    item.old = await describeIfThere(run.to.system, note.as);
  }
  const recalled = note && recall(run, item, note);
  const { old, attributes } = item;
  if (recalled || !old) return recalled ?? 'copy';
  const merges = old.kind === 'folder' && attributes.kind === 'folder';
  if (merges && !(isTop && run.onClash === 'keep-both')) return 'copy';
  const choice = run.onClash === 'ask' ? await run.questions.clash(item.path, old, attributes) : run.onClash;
  if (choice === 'skip' || (choice === 'newer' && secondOf(attributes) <= secondOf(old))) return 'skip';
  if (choice === 'keep-both') await keepBoth(run, item, claimed);
  else if (old.kind === 'folder') throw new Refusal('exists', 'a folder has that name');
  else if (old.kind === 'special') throw new Refusal('exists', 'a device, a pipe or a socket has that name');
  else if (attributes.kind === 'folder' && !run.selection?.copies.has(item.target))
    throw new Refusal('exists', `a ${old.kind} has that name`);
  return 'copy';
}
