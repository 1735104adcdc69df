import type { Feature } from '../feature';
import { watchOutput } from './store';

export const consoleFeature: Feature = { start: watchOutput };
