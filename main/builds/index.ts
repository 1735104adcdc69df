import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const buildsPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
