import { create } from 'zustand';
import type { Explorer } from '../../app/tree/explorer';
import { type ListedNode, nodeId } from '../../app/tree/nodes';
import { currentExplorer } from '../host/store';

export const OFF = 0;
const USUAL_SECONDS = 5;

/** The seconds between two looks, where the user chose them. */
export const useChosenPauses = create<Record<string, number>>(() => ({}));

const placeOf = (node: ListedNode): string => [node.connection, node.subsystem, nodeId(node)].join('\0');

export function pauseOf(explorer: Explorer, chosen: Record<string, number>, node: ListedNode): number {
  const adapters = Object.values(explorer.state.descriptions[node.subsystem]?.adapters ?? {});
  return chosen[placeOf(node)] ?? adapters.find(({ refreshSeconds }) => refreshSeconds)?.refreshSeconds ?? OFF;
}

export function setPause(node: ListedNode, seconds: number): void {
  useChosenPauses.setState({ [placeOf(node)]: seconds });
}

export function startMonitoring(node: ListedNode): void {
  const explorer = currentExplorer();
  if (pauseOf(explorer, useChosenPauses.getState(), node) === OFF)
    setPause(node, pauseOf(explorer, {}, node) || USUAL_SECONDS);
}
