import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const commandsPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
