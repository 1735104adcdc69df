import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const viewerPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
