import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const sudoPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
