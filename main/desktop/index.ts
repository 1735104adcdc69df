import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const desktopPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
