import { createElement, lazy } from 'react';
import { create } from 'zustand';
import type { TextPosition } from '../../app/editor/model';
import type { Place } from '../../app/transfers/model';
import { activateTab, openTab, type Tab } from '../tabs/store';
import { openViewer } from '../viewer/open';
import { looksOf, openSubject, type Subject, subjects, tabIdOf } from './subject';

const IMAGE = /\.(png|jpe?g|gif|webp|avif|bmp|ico)$/i;

const EditorView = lazy(() => import('./EditorView'));
let made = 0;

export function editorTab(subject: Subject): Tab {
  const [store, key] = [create<Subject>(() => subject), `editor-${++made}`];
  const view = createElement(EditorView, { subject: store, tabKey: key });
  subjects.set(key, store);
  return { id: tabIdOf(subject.place), key, ...looksOf(subject), view, lasting: true };
}

/** Opens the file in the editor, or in the viewer if it is an image, binary or too large. */
export function openFile(place: Place, at?: TextPosition): void {
  const subject = openSubject(place);
  if (subject) {
    activateTab(tabIdOf(place));
    subject.setState({ asked: { at } });
  } else if (!at && IMAGE.test(place.path)) openViewer(place, { mode: 'image' });
  else openTab(editorTab({ place, asRoot: false, asked: { at } }));
}
