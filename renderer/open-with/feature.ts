import type { Feature } from '../feature';

export const openWithFeature: Feature = {};
