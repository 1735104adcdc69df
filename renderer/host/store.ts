import { create } from 'zustand';
import { Explorer } from '../../app/tree/explorer';
import type { HostState } from '../../app/tree/state';

export const useHost = create<{ explorer?: Explorer; gone: boolean }>(() => ({ gone: false }));

export const isMac = navigator.platform.startsWith('Mac');
/** False in a browser. */
export const isDesktop = 'yonder' in globalThis;

function started(explorer: Explorer | undefined): Explorer {
  if (!explorer) throw new Error("Nothing is drawn before the host's state is there.");
  return explorer;
}

export function currentExplorer(): Explorer {
  return started(useHost.getState().explorer);
}

export function useExplorer(): Explorer {
  return started(useHost((state) => state.explorer));
}

export function setHostState(state: HostState): void {
  useHost.setState(({ explorer }) => ({ explorer: new Explorer(state, explorer) }));
}
