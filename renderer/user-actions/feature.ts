import type { Feature } from '../feature';

export const userActionsFeature: Feature = {};
