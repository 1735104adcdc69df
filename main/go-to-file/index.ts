import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const goToFilePlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
