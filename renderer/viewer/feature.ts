import type { Feature } from '../feature';

export const viewerFeature: Feature = {};
