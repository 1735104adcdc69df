import * as z from 'zod';
import type { Fact } from '../api/types/ui';
import type { Location, TreeNode } from '../tree/nodes';
import { nodeSchema } from './schemas';

export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  /** In percent. A browser has its own. */
  zoom: z.number().min(50).max(200),
  /** Of editors and terminals, in pixels. */
  fontSize: z.number().min(8).max(32),
  wrapLines: z.boolean(),
  restoreWindow: z.boolean(),
});

export type Settings = z.infer<typeof settingsSchema>;

const menuEntry = z.object({
  key: z.string(),
  /** The menu, and the submenus in it. */
  trail: z.array(z.string()).min(1).max(16),
  label: z.string(),
  enabled: z.boolean(),
  separatorBefore: z.boolean(),
  checked: z.boolean().optional(),
  accelerator: z.string().optional(),
});

export type MenuEntry = z.infer<typeof menuEntry>;

export const DESKTOP_CALLS = {
  /** These three send parts until they are cancelled. */
  followSettings: z.object({}),
  followScratchpad: z.object({}),
  followDesktop: z.object({}),

  changeSettings: settingsSchema.partial(),
  addShortcuts: z.object({ nodes: z.array(nodeSchema) }),
  removeShortcuts: z.object({ keys: z.array(z.string()) }),
  moveShortcut: z.object({ key: z.string(), step: z.literal([-1, 1]) }),
  showMenuBar: z.object({ entries: z.array(menuEntry) }),
  toggleFullScreen: z.object({}),
  about: z.object({}),
};

export interface DesktopResults {
  /** `log` is a path of the local connection. */
  about: { facts: Fact[]; log: string };
}

export interface DesktopParts {
  followSettings: Settings;
  followScratchpad: TreeNode[];
  /** The key of a menu entry, or where a second launch asks to go. */
  followDesktop: { chosen: string } | { location: Location };
}
