import type { HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import type { FileAccess } from '../host/remote';

/** Whether sudo is worth offering: the host may have it, and the connection's files are not root's already. */
export function canReachAsRoot(host: Host, connectionId: string): boolean {
  return host.explorer.mayHaveSudo(connectionId) && !browsesAsRoot(host, connectionId);
}

/** Whether `host.reach` gives root's files. Commands run as the user all the same. */
export function browsesAsRoot(host: Host, connectionId: string): boolean {
  return host.explorer.browsesAsRoot(connectionId);
}

/** A connection's files as root, connected. It asks for a password if sudo does, and rejects with `cancelled` without one. */
export async function reachAsRoot({ host, client, signal }: HostRequest, connectionId: string): Promise<FileAccess> {
  return host.session(connectionId).files(client.ui, signal, 'root');
}
