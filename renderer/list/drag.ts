import type { DragEvent, HTMLAttributes } from 'react';
import { create } from 'zustand';
import { canDrag, type DropPlace, dropPlaces } from '../../app/tree/drop';
import type { TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';

/** `row` tells the rows of all lists apart. */
export const useDrag = create<{ nodes: TreeNode[]; over?: { row: string; place: DropPlace } }>(() => ({ nodes: [] }));

function placeUnder(event: DragEvent, target: TreeNode): DropPlace | undefined {
  const places = dropPlaces(currentExplorer(), useDrag.getState().nodes, target);
  const { top, height } = event.currentTarget.getBoundingClientRect();
  const share = (event.clientY - top) / height;
  const edge = places.includes('into') ? 0.25 : 0.5;
  const wanted = share < edge ? 'before' : share >= 1 - edge ? 'after' : 'into';
  return places.includes(wanted) ? wanted : places[0];
}

/** Makes a row a source and a target. `dragged` gives what goes along when this row is picked up. */
export function dragProps(row: string, node: TreeNode, dragged: () => TreeNode[]): HTMLAttributes<HTMLElement> {
  const onDragOver = (event: DragEvent): void => {
    const place = placeUnder(event, node);
    if (!place) return;
    event.preventDefault();
    const { over } = useDrag.getState();
    if (over?.row !== row || over.place !== place) useDrag.setState({ over: { row, place } });
  };
  return {
    draggable: canDrag(currentExplorer(), node),
    onDragStart(event) {
      event.dataTransfer.setData('application/x-yonder', row);
      useDrag.setState({ nodes: dragged() });
    },
    onDragEnter: onDragOver,
    onDragOver,
    onDragLeave: () => useDrag.setState(({ over }) => ({ over: over?.row === row ? undefined : over })),
    onDragEnd: () => useDrag.setState({ nodes: [], over: undefined }),
    onDrop(event) {
      event.preventDefault();
      const { nodes } = useDrag.getState();
      const place = placeUnder(event, node);
      useDrag.setState({ nodes: [], over: undefined });
      if (place) attempt('Drop', (signal) => call('drop', { nodes, target: node, place }, { signal }));
    },
  };
}

export function useDropPlace(row: string): DropPlace | undefined {
  return useDrag(({ over }) => (over?.row === row ? over.place : undefined));
}
