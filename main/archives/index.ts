import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const archivesPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
