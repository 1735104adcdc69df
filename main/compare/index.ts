import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const comparePlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
