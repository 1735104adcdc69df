import type { Feature } from '../feature';
import { call } from '../host/client';
import { add, goToScratchpad } from './gestures';
import { followScratchpad } from './store';

export const scratchpadFeature: Feature = {
  actions: { 'yonder.addToScratchpad': add },
  commands: [{ id: 'scratchpad', label: 'Scratchpad', keys: ['Mod+Shift+S'], run: goToScratchpad }],
  // It ends only when the host goes away.
  start: () => void call('followScratchpad', {}, { onPart: followScratchpad }).catch(() => {}),
};
