import * as z from 'zod';
import { ITEM_TYPES } from '../user-actions/model';
import { nodeSchema } from './schemas';

/** The selection, which the form's preview is about. */
const nodes = z.array(nodeSchema);

export const USER_ACTIONS_CALLS = {
  newUserAction: z.object({ type: z.enum(ITEM_TYPES), nodes }),
  changeUserAction: z.object({
    item: z.string(),
    change: z.enum(['edit', 'duplicate', 'delete', 'up', 'down', 'hide', 'show']),
    nodes,
  }),
  approveUserActions: z.object({}),
  exportUserActions: z.object({}),
};
