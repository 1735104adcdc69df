// The editor's tabs. This much loads at start; the editor itself on first use.
import { createElement, lazy } from 'react';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import type { Draft, EditedFile, TextPosition } from '../../app/editor/model';
import { baseName } from '../../app/files/paths';
import type { Place } from '../../app/transfers/model';
import { currentExplorer } from '../host/store';
import { type Tab, useTabs } from '../tabs/store';

const PREFIX = 'edit:';
const EditorView = lazy(() => import('./EditorView'));

export interface Subject extends EditedFile {
  /** A new object each time the user opens the file. A tab that came back after a restart has none. */
  asked?: { at?: TextPosition };
  recovered?: { id: string; draft: Draft };
}

export type SubjectStore = UseBoundStore<StoreApi<Subject>>;

const subjects = new WeakMap<object, SubjectStore>();
let made = 0;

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

export function looksOf({ place, asRoot }: EditedFile): Pick<Tab, 'title' | 'icon' | 'tooltip'> {
  const title = baseName(place.path) + (asRoot ? ' (root)' : '');
  return { title, icon: asRoot ? 'shield' : 'text', tooltip: describePlace(place) };
}

export function editorTab(subject: Subject): Tab {
  const [store, key] = [create<Subject>(() => subject), `editor-${++made}`];
  const view = createElement(EditorView, { subject: store, tabKey: key });
  subjects.set(view, store);
  return { id: tabIdOf(subject.place), key, ...looksOf(subject), view, lasting: true };
}

export function openSubject(place: Place): SubjectStore | undefined {
  const view = useTabs.getState().tabs.find(({ id }) => id === tabIdOf(place))?.view;
  return view && typeof view === 'object' ? subjects.get(view) : undefined;
}
