import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const userActionsPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
