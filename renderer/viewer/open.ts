import { createElement, lazy } from 'react';
import { baseName } from '../../app/files/paths';
import type { Place } from '../../app/transfers/model';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import { openTab, type Tab } from '../tabs/store';
import type { ViewerMode, ViewerRequest } from './request';

const ICONS = { text: 'eye', hex: 'binary', image: 'image' };
const TAB_ID = /^viewer\n(text|hex|image)\n([^\n]+)\n(\/.*)$/s;

type View = typeof import('./Viewer').Viewer;

const loadView = async (): Promise<View> => (await import('./Viewer')).Viewer;
const LazyView = lazy(async () => ({ default: await loadView() }));

/** Without a request it waits to be asked. */
function tabOf(view: View | typeof LazyView, place: Place, mode: ViewerMode, request?: ViewerRequest): Tab {
  const { connection, path } = place;
  const id = ['viewer', mode, connection, path].join('\n');
  return {
    id,
    title: baseName(path),
    icon: ICONS[mode],
    tooltip: `${currentExplorer().connection(connection)?.name ?? ''}:${path}`,
    place,
    lasting: true,
    view: createElement(view, { place, mode, request, reopen: (other) => openViewer(place, other) }),
  };
}

export function openViewer(place: Place, request: ViewerRequest): void {
  // Not through Suspense, which holds back what it has waited for by up to 300 ms.
  attempt('View', async () => openTab(tabOf(await loadView(), place, request.mode, { ...request })));
}

export function restoreViewer(id: string): Tab | undefined {
  const [, mode, connection, path] = TAB_ID.exec(id) ?? [];
  if (!connection || !path || !currentExplorer().connection(connection)) return undefined;
  return tabOf(LazyView, { connection, path }, mode as ViewerMode);
}
