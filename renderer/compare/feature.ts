import type { Feature } from '../feature';
import { onEvent } from '../host/client';
import { openCompare } from './open';

export const compareFeature: Feature = {
  start: () => onEvent('compare', ({ left, right }) => openCompare(left, right)),
};
