// Properties is about the file in the open tab, until the focus goes to a list.
import { useCallback } from 'react';
import { create } from 'zustand';
import { baseName } from '../../app/files/paths';
import { resourceNode, type TreeNode } from '../../app/tree/nodes';
import { call, onEvent } from '../host/client';
import { useExplorer } from '../host/store';
import { useAnswer } from '../host/useAnswer';
import { shownTab, useTabs } from '../tabs/store';

const useFollowing = create(() => ({ isOnTab: false, changes: 0 }));

export function followShownFile(): void {
  useTabs.subscribe(({ active }, before) => active !== before.active && useFollowing.setState({ isOnTab: true }));
  addEventListener('focusin', ({ target }) => {
    const part = target instanceof Element ? target.closest('.list, .tab-panel') : null;
    if (part) useFollowing.setState({ isOnTab: part.matches('.tab-panel') });
  });
  onEvent('changed', ({ connection, change }) => {
    const { place } = shownTab() ?? {};
    if (connection === place?.connection && (change?.absoluteName ?? place.path) === place.path)
      useFollowing.setState(({ changes }) => ({ changes: changes + 1 }));
  });
}

/** It never connects: without a link, only the name and the path are known. */
export function useShownFile(): TreeNode | undefined {
  const explorer = useExplorer();
  const { isOnTab, changes } = useFollowing();
  const place = useTabs(() => shownTab()?.place);
  const { connection = '', path = '' } = (isOnTab && place) || {};
  const address = explorer.filesOf(connection);
  const subsystem = address && explorer.linkOf(address).status === 'connected' ? address.subsystem : undefined;
  const { value } = useAnswer(
    useCallback(
      async (signal) =>
        subsystem
          ? resourceNode({ connection, subsystem }, await call('locate', { connection, subsystem, path }, { signal }))
          : undefined,
      [connection, subsystem, path, changes],
    ),
  );
  if (!address) return undefined;
  if (value?.connection === connection && value.resource.absoluteName === path) return value;
  return resourceNode(address, { absoluteName: path, name: baseName(path), type: 'file', hasChildren: false });
}
