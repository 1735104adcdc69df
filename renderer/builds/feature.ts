import type { Feature } from '../feature';

export const buildsFeature: Feature = {};
