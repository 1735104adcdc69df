import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const fileActionsPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
