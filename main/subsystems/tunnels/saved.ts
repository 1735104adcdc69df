import * as z from 'zod';
import type { SharedObjectInstantiator } from '../../../app/api/types/shared-objects';
import { YonderError } from '../../../app/errors';

const PORT = 'Enter a port from 1 to 65535.';
const HOST = 'Enter a host name or an address, without a port.';
const port = z.int(PORT).min(1, PORT).max(65535, PORT);
const HOST_FORM = /^([\p{L}\p{N}_.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*(%[\w.-]+)?)$/iu;
const host = z.string(HOST).max(253, HOST);

/** A tunnel as a profile holds it. */
export const SAVED_TUNNEL = z
  .object({
    /** The id of its connection. */
    connection: z.string('Name the id of a connection.'),
    name: z.string('A name is text.').max(200, 'Use at most 200 characters.').optional(),
    kind: z.enum(['local', 'remote', 'socks'], 'Choose local, remote or socks.'),
    /** To listen on. Without one, that is loopback; `*` is every address. */
    address: host.refine((text) => text === '*' || HOST_FORM.test(text), HOST).optional(),
    port,
    targetHost: host.regex(HOST_FORM, HOST).optional(),
    targetPort: port.optional(),
  })
  .refine(({ kind, targetPort }) => kind === 'socks' || targetPort !== undefined, {
    path: ['targetPort'],
    message: PORT,
  });

export type SavedTunnel = z.infer<typeof SAVED_TUNNEL>;

export function readSavedTunnel(data: unknown): SavedTunnel {
  const result = SAVED_TUNNEL.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new YonderError('invalid', `The tunnel has no valid "${issue?.path.join('.') || 'data'}". ${issue?.message}`);
}

export const instantiator: SharedObjectInstantiator = { createInstance: (_, args) => readSavedTunnel(args?.[0]) };
