import * as z from 'zod';
import { nodeSchema } from './schemas';

export const LAYOUT_VERSION = 1;

/** What the window brings back after a restart. */
export const layoutSchema = z.object({
  /** Each is the ids from a connection down to an open node. */
  expanded: z.array(z.array(z.string())),
  tableNode: nodeSchema.optional(),
  sort: z.object({ column: z.string(), descending: z.boolean() }),
  tabs: z.array(z.string()),
  activeTab: z.string(),
  panes: z.record(z.string(), z.number()).optional(),
});

export type Layout = z.infer<typeof layoutSchema>;
