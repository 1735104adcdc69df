import type { Feature } from '../feature';

export const terminalFeature: Feature = {};
