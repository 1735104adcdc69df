// Selecting by mouse and keyboard, as the tree and the table both do it.

export interface ListView {
  count: number;
  keyAt(index: number): string;
  labelAt(index: number): string;
  /** -1 if it does not show. */
  indexOf(key: string): number;
}

export interface Selection {
  keys: ReadonlySet<string>;
  focus?: string;
  /** Where a range starts. */
  anchor?: string;
}

export interface Modifiers {
  shiftKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
}

export const NO_SELECTION: Selection = { keys: new Set() };

const TYPE_AHEAD_PAUSE_MS = 700;
let typed = { text: '', time: Number.NEGATIVE_INFINITY };

export function only(key: string): Selection {
  return { keys: new Set([key]), focus: key, anchor: key };
}

export function focusIndex(view: ListView, { focus }: Selection): number {
  return focus === undefined ? -1 : view.indexOf(focus);
}

/** If the focused row has gone, the focus stays at its place. */
export function keepPlace(before: ListView | undefined, now: ListView, selection: Selection): Selection {
  const index = before && now.count > 0 && focusIndex(now, selection) < 0 ? focusIndex(before, selection) : -1;
  if (index < 0) return selection;
  const key = now.keyAt(Math.min(index, now.count - 1));
  const keys = new Set(selection.keys.size > 1 ? selection.keys : []);
  return { keys, focus: key, anchor: key };
}

function keysBetween(view: ListView, from: number, to: number): Set<string> {
  const keys = new Set<string>();
  for (let index = Math.min(from, to); index <= Math.max(from, to); index++) keys.add(view.keyAt(index));
  return keys;
}

export function selectByClick(view: ListView, selection: Selection, index: number, held: Modifiers): Selection {
  const key = view.keyAt(index);
  const anchor = held.shiftKey && selection.anchor !== undefined ? view.indexOf(selection.anchor) : -1;
  if (anchor >= 0) return { ...selection, keys: keysBetween(view, anchor, index), focus: key };
  if (!held.ctrlKey && !held.metaKey) return only(key);
  const keys = new Set(selection.keys);
  if (!keys.delete(key)) keys.add(key);
  return { keys, focus: key, anchor: key };
}

function typeAhead(view: ListView, from: number, character: string, time: number): number {
  typed = { text: (time - typed.time < TYPE_AHEAD_PAUSE_MS ? typed.text : '') + character.toLowerCase(), time };
  const find = (prefix: string, start: number): number => {
    for (let step = 0; step < view.count; step++) {
      const index = (start + step) % view.count;
      if (view.labelAt(index).toLowerCase().startsWith(prefix)) return index;
    }
    return -1;
  };
  // One letter, also when it is repeated, goes on to the next name that starts with it.
  const [first = '', ...rest] = typed.text;
  const found = rest.length > 0 ? find(typed.text, Math.max(from, 0)) : -1;
  return found < 0 && rest.every((other) => other === first) ? find(first, from + 1) : found;
}

/** The selection after a key, or undefined if the key is not one for moving or selecting. */
export function selectByKey(
  view: ListView,
  selection: Selection,
  event: Modifiers & { key: string; altKey: boolean; timeStamp: number },
  pageSize: number,
): Selection | undefined {
  const { key, shiftKey, timeStamp } = event;
  const command = event.ctrlKey || event.metaKey;
  if (event.altKey || view.count === 0) return undefined;
  const from = focusIndex(view, selection);
  const moves: Record<string, number> = {
    ArrowDown: from + 1,
    ArrowUp: from - 1,
    PageDown: from + pageSize,
    PageUp: from - pageSize,
    Home: 0,
    End: view.count - 1,
  };
  const move = moves[key];
  if (move !== undefined) {
    typed = { text: '', time: Number.NEGATIVE_INFINITY };
    // From a focus that selects nothing, the first step selects its row.
    const isUnselected = from >= 0 && key === 'ArrowDown' && !command && selection.keys.size === 0;
    const to = isUnselected ? from : Math.max(0, Math.min(view.count - 1, move));
    return command && !shiftKey
      ? { ...selection, focus: view.keyAt(to) }
      : selectByClick(view, selection, to, { shiftKey, ctrlKey: false, metaKey: false });
  }
  if (command && !shiftKey && key.toLowerCase() === 'a')
    return { ...selection, keys: keysBetween(view, 0, view.count - 1) };
  const isTyping = timeStamp - typed.time < TYPE_AHEAD_PAUSE_MS;
  if (key === ' ' && (command || !isTyping)) return selectByClick(view, selection, Math.max(from, 0), event);
  if (command || [...key].length !== 1) return undefined;
  const found = typeAhead(view, from, key, timeStamp);
  return found < 0 ? selection : only(view.keyAt(found));
}

/** What an absolute name becomes when it, or a folder above it, is renamed. */
export function renamedId(id: string, from: string, to: string): string {
  return id === from || id.startsWith(`${from}/`) ? to + id.slice(from.length) : id;
}

export function mapKeys({ keys, focus, anchor }: Selection, change: (key: string) => string): Selection {
  return { keys: new Set([...keys].map(change)), focus: focus && change(focus), anchor: anchor && change(anchor) };
}
