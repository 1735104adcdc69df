import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const terminalPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
