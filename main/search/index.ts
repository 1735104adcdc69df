import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const searchPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
