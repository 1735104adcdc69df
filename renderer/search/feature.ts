import type { Feature } from '../feature';

export const searchFeature: Feature = {};
