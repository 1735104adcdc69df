import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const consolePlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
