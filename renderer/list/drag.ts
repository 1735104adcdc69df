import type { DragEvent, HTMLAttributes } from 'react';
import { create } from 'zustand';
import { type DropPlace, dropPlaces } from '../../app/tree/drop';
import { folderOf, isFileNode } from '../../app/tree/files';
import type { TreeNode } from '../../app/tree/nodes';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt, showMessage } from '../status/store';

/** `row` tells the rows of all lists apart. */
const useDrag = create<{ nodes: TreeNode[]; over?: { row: string; place: DropPlace } }>(() => ({ nodes: [] }));

const endDrag = (): void => useDrag.setState({ nodes: [], over: undefined });
const leave = (row: string): void => useDrag.setState(({ over }) => ({ over: over?.row === row ? undefined : over }));
const isFromDesktop = ({ dataTransfer }: DragEvent): boolean => dataTransfer.types.includes('Files');

function placeUnder(event: DragEvent, target: TreeNode): DropPlace | undefined {
  if (isFromDesktop(event)) return folderOf(currentExplorer(), target) === undefined ? undefined : 'into';
  const places = dropPlaces(currentExplorer(), useDrag.getState().nodes, target);
  const { top, height } = event.currentTarget.getBoundingClientRect();
  const share = (event.clientY - top) / height;
  const edge = places.includes('into') ? 0.25 : 0.5;
  const wanted = share < edge ? 'before' : share >= 1 - edge ? 'after' : 'into';
  return places.includes(wanted) ? wanted : places[0];
}

/** Files move within a host and are copied between hosts. Ctrl or Alt copies, and Shift moves. */
function effectOf(event: DragEvent, target: TreeNode): 'copy' | 'move' {
  const { nodes } = useDrag.getState();
  if (isFromDesktop(event) || event.ctrlKey || event.altKey) return 'copy';
  return event.shiftKey || nodes.every(({ connection }) => connection === target.connection) ? 'move' : 'copy';
}

function finishDrop(event: DragEvent, target: TreeNode, place: DropPlace): void {
  const { nodes } = useDrag.getState();
  if (isFromDesktop(event)) {
    const paths = [...event.dataTransfer.files].map((file) => window.yonder?.pathOf(file) ?? '');
    if (paths.every(Boolean)) attempt('Upload', (signal) => call('dropFromDesktop', { paths, target }, { signal }));
    else
      showMessage({
        text: 'A browser does not say where a dropped file is. Use Upload, or drag it from Local.',
        severity: 'warning',
      });
  } else if (nodes.every((node) => isFileNode(currentExplorer(), node))) {
    const kind = effectOf(event, target);
    attempt('Drop', (signal) => call('dropFiles', { nodes, target, kind }, { signal }));
  } else attempt('Drop', (signal) => call('drop', { nodes, target, place }, { signal }));
}

/** Makes an element a target. What it can't take goes on to the element around it. */
export function dropProps(row: string, target: TreeNode): HTMLAttributes<HTMLElement> {
  const accept = (event: DragEvent): DropPlace | undefined => {
    const place = event.defaultPrevented ? undefined : placeUnder(event, target);
    if (place) event.preventDefault();
    return place;
  };
  const onDragOver = (event: DragEvent): void => {
    const place = accept(event);
    if (!place) return;
    event.dataTransfer.dropEffect = effectOf(event, target);
    const { over } = useDrag.getState();
    if (over?.row !== row || over.place !== place) useDrag.setState({ over: { row, place } });
  };
  return {
    onDragEnter: onDragOver,
    onDragOver,
    onDragLeave: () => leave(row),
    onDrop(event) {
      const place = accept(event);
      if (!place) return;
      finishDrop(event, target, place);
      endDrag();
    },
  };
}

/** Makes an element a target for any nodes, which stay where they are. */
export function collectProps(row: string, collect: (nodes: TreeNode[]) => void): HTMLAttributes<HTMLElement> {
  const onDragOver = (event: DragEvent): void => {
    const { nodes, over } = useDrag.getState();
    if (nodes.length === 0 || isFromDesktop(event)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = 'copy';
    if (over?.row !== row) useDrag.setState({ over: { row, place: 'into' } });
  };
  return {
    onDragEnter: onDragOver,
    onDragOver,
    onDragLeave: () => leave(row),
    onDrop() {
      collect(useDrag.getState().nodes);
      endDrag();
    },
  };
}

/** Makes a row a source and a target. `dragged` gives what goes along when this row is picked up. */
export function dragProps(row: string, node: TreeNode, dragged: () => TreeNode[]): HTMLAttributes<HTMLElement> {
  return {
    ...dropProps(row, node),
    // The Scratchpad takes what no other target does.
    draggable: true,
    onDragStart({ dataTransfer }) {
      dataTransfer.setData('application/x-yonder', row);
      dataTransfer.effectAllowed = 'copyMove';
      useDrag.setState({ nodes: dragged() });
    },
    onDragEnd: endDrag,
  };
}

export function useDropPlace(row: string): DropPlace | undefined {
  return useDrag(({ over }) => (over?.row === row ? over.place : undefined));
}

/** A file that is dropped beside every target must not take the page's place. */
export function refuseStrayDrops(): void {
  addEventListener('drop', (event) => event.preventDefault());
  addEventListener('dragover', (event) => {
    if (!event.defaultPrevented && event.dataTransfer?.types.includes('Files')) {
      event.preventDefault();
      event.dataTransfer.dropEffect = 'none';
    }
  });
}
