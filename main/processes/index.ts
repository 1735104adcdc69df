import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const processesPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
