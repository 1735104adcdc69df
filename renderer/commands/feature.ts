import type { Feature } from '../feature';

export const commandsFeature: Feature = {};
