import * as z from 'zod';
import { nodeSchema } from './schemas';

export const TRANSFER_CALLS = {
  dropFiles: z.object({ nodes: z.array(nodeSchema), target: nodeSchema, kind: z.enum(['copy', 'move']) }),
  /** `paths` are this machine's own. */
  dropFromDesktop: z.object({ paths: z.array(z.string().min(1)), target: nodeSchema }),
  changeTransfer: z.object({ transfer: z.string(), change: z.enum(['pause', 'resume', 'cancel', 'retry']) }),
  clearTransfers: z.object({}),
  limitTransfers: z.object({ bytesPerSecond: z.number().positive().optional() }),
};
