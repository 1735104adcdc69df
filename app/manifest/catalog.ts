import type { Declarations, Problem } from './model';

export interface PluginInfo {
  id: string;
  name: string;
  version: string;
  description?: string;
  vendor?: string;
  /** A built-in one has no folder and can't be disabled. */
  origin: 'builtin' | 'bundled' | 'user';
  folder?: string;
  /** `installed` until its code is first used. `failed` if its manifest or its code can't be loaded. */
  state: 'disabled' | 'installed' | 'activated' | 'failed';
  counts: { contributions: number; actions: number };
  problems: Problem[];
}

/** All plug-ins, and what the enabled ones declare, as plain data: configurations by priority, hooks as they are called. */
export interface Catalog extends Declarations {
  plugins: PluginInfo[];
}
