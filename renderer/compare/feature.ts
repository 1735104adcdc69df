import type { Feature } from '../feature';

export const compareFeature: Feature = {};
