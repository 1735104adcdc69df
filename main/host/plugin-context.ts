import type { ActionContext, SelectedObject } from '../../app/api/types/actions';
import { YonderError } from '../../app/errors';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { quoted } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import type { SubsystemAddress, TreeNode } from '../../app/tree/nodes';
import { problemsFor } from '../console/plugin-problems';
import type { Request } from './client';
import type { Host } from './host';

function selectedObject(host: Host, node: TreeNode): SelectedObject {
  return {
    kind: node.kind,
    name: labelOf(host.explorer, node),
    path: node.kind === 'resource' ? node.resource.absoluteName : '',
    connection: host.connection(node.connection).name,
    ...(node.kind !== 'connection' && { subsystem: node.subsystem }),
    ...(node.kind === 'resource' && { resource: node.resource }),
  };
}

/** Makes every view of the nodes' subsystems look again. */
export function refreshSubsystemsOf(host: Host, nodes: readonly TreeNode[]): void {
  const addresses = new Map<string, SubsystemAddress>();
  for (const node of nodes) {
    const address = node.kind === 'connection' ? host.explorer.filesOf(node.connection) : node;
    if (address) addresses.set(`${address.connection}\0${address.subsystem}`, address);
  }
  for (const address of addresses.values()) host.publish(address);
}

/** What a plug-in's action or property page is given. */
export function actionContext(host: Host, nodes: readonly TreeNode[], { client, signal }: Request): ActionContext {
  const { ui } = client;
  const { files, exec } = host.session(nodes[0]?.connection ?? LOCAL_CONNECTION_ID).remote(ui);
  return {
    selection: nodes.map((node) => selectedObject(host, node)),
    ui,
    signal,
    files,
    exec: (command, options) => exec(command, { signal, ...options }),
    async remote(name) {
      const connection = host.explorer.connectionNamed(name);
      if (!connection) throw new YonderError('not-found', `There is no connection ${quoted(name)}.`);
      return host.session(connection.id).remote(ui);
    },
    extensions: async (point) =>
      host.explorer.state.catalog.extensions
        .filter((extension) => extension.point === point)
        .map(({ pluginId, data }) => ({ pluginId, data })),
    search: async (...args) => (await import('../search/requestor')).searchForPlugin(host, { client, signal }, ...args),
    problems: problemsFor(host, client, nodes[0]?.connection ?? LOCAL_CONNECTION_ID),
    sharedObjects: host.sharedObjects,
    profileObjects: host.profileObjects,
    refresh: async () => refreshSubsystemsOf(host, nodes),
  };
}
