// What the classes of plugin.json name.
import { YonderError } from '../../app/errors';
import { printable } from '../../app/text/printable';
import { theOne } from '../core/lookup';
import type { CoreContext } from '../host/actions';
import { reachAsRoot } from './reach';
import { checkNoTransfers } from './switching';

async function switchRoot(context: CoreContext, on: boolean): Promise<void> {
  const { host, client, nodes } = context;
  const { id, name } = host.connection(theOne(nodes, 'connection').connection);
  if (!client.stays) {
    const message = `Browse as Root lasts only while a window is open. To keep it, set "Always browse as root" in Edit Connection for ${printable(name)}.`;
    throw new YonderError('unsupported', message);
  }
  checkNoTransfers(host, id);
  if (on) {
    await reachAsRoot(context, id);
    // One may have begun while the password was asked for.
    checkNoTransfers(host, id);
  }
  host.switchRoot(id, on);
}

export const browseAsRoot = (context: CoreContext): Promise<void> => switchRoot(context, true);
export const stopBrowsingAsRoot = (context: CoreContext): Promise<void> => switchRoot(context, false);
