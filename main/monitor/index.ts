import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const monitorPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
