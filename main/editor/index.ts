import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

export const editorPlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
