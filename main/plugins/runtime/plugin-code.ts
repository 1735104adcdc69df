import type { YonderError } from '../../../app/errors';
import type { BuiltinPlugin } from '../builtin';
import { findExport } from './find-export';

/** One run of a plug-in's code. */
export interface PluginCode {
  load(): Promise<unknown>;
  find(className: string): Promise<{ value: unknown } | undefined>;
  /** Resolves when it has no work left. Rejects if it is ended first. */
  whenIdle(): Promise<void>;
  /** Pending and later calls reject with `reason`. Resolves once all output has been passed on. */
  end(reason: YonderError): Promise<void>;
}

export function builtinCode(plugin: BuiltinPlugin): PluginCode {
  let exports: unknown;
  return {
    async load(): Promise<void> {
      exports = await plugin.load();
    },
    find: async (className) => findExport(exports, className),
    whenIdle: async () => undefined,
    end: async () => undefined,
  };
}
