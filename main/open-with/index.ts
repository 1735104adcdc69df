import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const openWithPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
