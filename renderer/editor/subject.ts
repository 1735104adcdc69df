// Which file each of the editor's tabs is about.
import type { StoreApi, UseBoundStore } from 'zustand';
import type { Draft, EditedFile, TextPosition } from '../../app/editor/model';
import { baseName } from '../../app/files/paths';
import type { Place } from '../../app/transfers/model';
import { currentExplorer } from '../host/store';
import { type Tab, useTabs } from '../tabs/store';

const PREFIX = 'edit:';

export interface Subject extends EditedFile {
  /** A new object each time the user opens the file. A tab that came back after a restart has none. */
  asked?: { at?: TextPosition };
  recovered?: { id: string; draft: Draft };
}

export type SubjectStore = UseBoundStore<StoreApi<Subject>>;

/** By the tab's key. */
export const subjects = new Map<string, SubjectStore>();

export const tabIdOf = ({ connection, path }: Place): string => PREFIX + JSON.stringify([connection, path]);

export function placeOfTab(id: string): Place | undefined {
  try {
    const [connection, path] = id.startsWith(PREFIX) ? JSON.parse(id.slice(PREFIX.length)) : [];
    return typeof connection === 'string' && typeof path === 'string' ? { connection, path } : undefined;
  } catch {
    return undefined;
  }
}

export function describePlace({ connection, path }: Place): string {
  return `${currentExplorer().connection(connection)?.name ?? connection}:${path}`;
}

export function looksOf({ place, asRoot }: EditedFile): Pick<Tab, 'title' | 'icon' | 'tooltip' | 'place'> {
  const title = baseName(place.path) + (asRoot ? ' (root)' : '');
  return { title, icon: asRoot ? 'shield' : 'text', tooltip: describePlace(place), place };
}

export function openSubject(place: Place): SubjectStore | undefined {
  return subjects.get(useTabs.getState().tabs.find(({ id }) => id === tabIdOf(place))?.key ?? '');
}
