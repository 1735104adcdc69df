import type { Feature } from '../feature';

export const goToFileFeature: Feature = {};
