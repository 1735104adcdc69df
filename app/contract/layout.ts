import * as z from 'zod';
import { nodeSchema } from './schemas';

export const LAYOUT_VERSION = 1;

const sortSchema = z.object({ column: z.string(), descending: z.boolean() });

export type Sort = z.infer<typeof sortSchema>;

/** What the window brings back after a restart. */
export const layoutSchema = z.object({
  /** Each is the ids from a connection down to an open node. */
  expanded: z.array(z.array(z.string())),
  tables: z.array(z.object({ node: nodeSchema.optional(), sort: sortSchema })),
  tabs: z.array(z.string()),
  activeTab: z.string(),
  /** The view of the bottom panel that shows, and the panel's height in percent. */
  panel: z.object({ shown: z.string().optional(), share: z.number().min(0).max(100) }).optional(),
  panes: z.record(z.string(), z.number()).optional(),
});

export type Layout = z.infer<typeof layoutSchema>;
