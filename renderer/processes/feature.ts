import type { Feature } from '../feature';

export const processesFeature: Feature = {};
