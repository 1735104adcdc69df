import { corePlugin } from './core';
import { fileActionsPlugin } from './file-actions';
import type { BuiltinPlugin } from './plugins/builtin';

/** Yonder's own actions. Within a group of a menu, they come in this order. */
export const BUILTINS: BuiltinPlugin[] = [fileActionsPlugin, corePlugin];
