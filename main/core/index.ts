import type { BuiltinPlugin } from '../plugins/builtin';
import manifest from './plugin.json';

/** Yonder's own actions. They go through the same menu engine as any plug-in's. */
export const corePlugin: BuiltinPlugin = { manifest, load: () => import('./actions') };
