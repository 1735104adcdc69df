// Changes to a draft of the workspace. What is not allowed is refused with a `YonderError`.
import { YonderError } from '../errors';
import { approve } from '../profiles/approvals';
import { Editor } from '../profiles/editor';
import { newId } from '../profiles/ids';
import { OWN_PROFILE_ID, type StoredObject, type Workspace } from '../profiles/model';
import { foldName, freeName } from '../profiles/names';
import { holderOf } from '../profiles/workspace';
import { quoted } from '../text/printable';
import { hiddenIds, itemsOf, readLibrary } from './library';
import { FILE_TYPE, type Item, type ItemType, itemProblem, NOUNS } from './model';

function findItem(workspace: Workspace, id: string): Item {
  const item = itemsOf(readLibrary(workspace)).find((candidate) => candidate.id === id);
  if (!item) throw new YonderError('not-found', 'That action or file type no longer exists.');
  return item;
}

/** For what would make the item the user's own. */
export function findTrusted(workspace: Workspace, id: string): Item {
  const item = findItem(workspace, id);
  if (item.withheld) throw new YonderError('denied', `${quoted(item.data.name)} waits for your approval.`);
  return item;
}

/** The stored ones of a type, in order. */
function storedOf(workspace: Workspace, type: ItemType): Item[] {
  return itemsOf(readLibrary(workspace)).filter((item) => item.type === type && item.profile !== undefined);
}

export function nextOrder(workspace: Workspace, type: ItemType): number {
  return Math.floor(storedOf(workspace, type).at(-1)?.data.order ?? 0) + 1;
}

/** Adds or changes what the user wrote. Keys that `changes` doesn't name are kept, and an undefined value clears. */
export function saveItem(draft: Workspace, type: ItemType, changes: object, profile?: string, id = newId()): string {
  const former = holderOf(draft, id)?.objects[id];
  const data = { order: nextOrder(draft, type), ...former?.data, ...changes } as StoredObject['data'];
  const problem = itemProblem(type, data);
  if (problem) throw new YonderError('invalid', `The ${NOUNS[type]} cannot be saved: ${problem}.`);
  new Editor(draft, [], []).putObject(id, { ...former, type, data }, profile);
  delete draft.approvals[id];
  if (holderOf(draft, id)?.shared) approve(draft, id);
  return id;
}

export function setHidden(draft: Workspace, id: string, hidden: boolean): void {
  const others = hiddenIds(draft).filter((other) => other !== id);
  draft.preferences.hiddenActions = hidden ? [...others, id] : others;
}

export function rememberCompile(draft: Workspace, id: string, extensions: string[]): void {
  const used = extensions.map((extension) => [extension, id]);
  draft.preferences.lastCompiled = Object.fromEntries([...readLibrary(draft).lastCompiled, ...used]);
}

export function duplicateItem(draft: Workspace, id: string): string {
  const { type, data, profile = OWN_PROFILE_ID } = findTrusted(draft, id);
  const rivals = itemsOf(readLibrary(draft)).filter((item) => item.type === type);
  const isTaken = (name: string): boolean => rivals.some((item) => foldName(item.data.name) === foldName(name));
  const stored = storedOf(draft, type);
  const at = stored.findIndex((item) => item.id === id);
  const next = at < 0 ? undefined : stored[at + 1];
  const order = next ? ((data.order ?? 0) + (next.data.order ?? 0)) / 2 : nextOrder(draft, type);
  return saveItem(draft, type, { ...data, name: freeName(data.name, isTaken, 'copy'), order }, profile);
}

/** Changes only the moved one, unless there is no number left between its new neighbours. */
export function moveItem(draft: Workspace, id: string, step: -1 | 1): void {
  const items = storedOf(draft, findItem(draft, id).type);
  const from = items.findIndex((item) => item.id === id);
  const to = from + step;
  if (from < 0 || !items[to]) return;
  items.splice(to, 0, ...items.splice(from, 1));
  const place = (itemId: string, order: number): void => {
    const object = holderOf(draft, itemId)?.objects[itemId];
    if (object) object.data.order = order;
  };
  const [before, after] = [items[to - 1], items[to + 1]].map((item) => item && (item.data.order ?? 0));
  const [low, high] = [before ?? (after ?? 0) - 2, after ?? (before ?? 0) + 2];
  const middle = (low + high) / 2;
  if (low < middle && middle < high) place(id, middle);
  else for (const [index, item] of items.entries()) place(item.id, index + 1);
}

/** Also removes one that is broken. */
export function removeItem(draft: Workspace, id: string): void {
  const { actions, broken } = readLibrary(draft);
  if (!broken.some((item) => item.id === id)) {
    const { type, data, profile } = findItem(draft, id);
    if (profile === undefined)
      throw new YonderError('denied', `${quoted(data.name)} ships with Yonder. Hide it instead.`);
    const user = type === FILE_TYPE && actions.find((action) => action.data.fileTypes?.includes(id));
    if (user) throw new YonderError('conflict', `The user action ${quoted(user.data.name)} uses ${quoted(data.name)}.`);
  }
  new Editor(draft, [], []).removeObject(id);
  setHidden(draft, id, false);
}
