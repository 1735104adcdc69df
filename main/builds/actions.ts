// What the classes of plugin.json name.
import { fromErrorData } from '../../app/errors';
import type { CoreContext } from '../host/actions';
import { buildFolder } from './build';

async function buildSelected({ nodes: [node], ...request }: CoreContext, deployment: boolean): Promise<void> {
  if (node?.kind !== 'resource') return;
  const target = { connection: node.connection, folder: node.resource.absoluteName };
  const { failure } = await buildFolder(request, target, { deployment });
  if (failure && !request.client.stays) throw fromErrorData(failure);
}

export const build = (context: CoreContext): Promise<void> => buildSelected(context, false);

export const buildForDeployment = (context: CoreContext): Promise<void> => buildSelected(context, true);
