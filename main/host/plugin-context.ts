import type { ActionContext, FilePlace, SelectedObject } from '../../app/api/types/actions';
import { positionOf } from '../../app/console/model';
import { YonderError } from '../../app/errors';
import { needsHome, resolvePath } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { labelOf } from '../../app/tree/appearance';
import type { SubsystemAddress, TreeNode } from '../../app/tree/nodes';
import { problemsFor } from '../console/plugin-problems';
import type { Request } from './client';
import type { Host } from './host';
import { parseLocation } from './locations';
import { pluginState } from './plugin-state';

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

function idOf(host: Host, name: string): string {
  const connection = host.explorer.connectionNamed(name);
  if (!connection) throw new YonderError('not-found', `There is no connection ${quoted(String(name))}.`);
  return connection.id;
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
  const selected = nodes[0]?.connection ?? LOCAL_CONNECTION_ID;
  const { files, exec } = host.session(selected).remote(ui);
  const placeOf = ({ connection, path }: FilePlace): Place => ({
    connection: connection === undefined ? selected : idOf(host, connection),
    path: String(path),
  });
  return {
    selection: nodes.map((node) => selectedObject(host, node)),
    ui,
    signal,
    files,
    exec: (command, options) => exec(command, { signal, ...options }),
    connections: async () =>
      host.explorer.connections.flatMap(({ id, name }) => (host.explorer.filesOf(id) ? name : [])),
    remote: async (name) => host.session(idOf(host, name)).remote(ui),
    async locate(location) {
      const { connection, path } = await parseLocation(host, String(location), { client, signal });
      const remote = host.session(connection).remote(ui);
      return { ...remote, path: resolvePath(path, needsHome(path) ? await remote.files.home({ signal }) : '/') };
    },
    async open(place) {
      const [{ line, column }, file] = [positionOf(place), placeOf(place)];
      client.show?.({ place: file, in: 'editor', at: line === undefined ? undefined : { line, column } });
    },
    reveal: async (place) => client.show?.({ place: placeOf(place), in: 'table' }),
    state: pluginState(host.options.dataFolder),
    extensions: async (point) =>
      host.explorer.state.catalog.extensions
        .filter((extension) => extension.point === point)
        .map(({ pluginId, data }) => ({
          pluginId,
          data,
          load: (className) => host.loadClass(pluginId, String(className)),
          create: (className) => host.plugins.resolve(pluginId, String(className), { anew: true }),
        })),
    search: async (...args) => (await import('../search/requestor')).searchForPlugin(host, { client, signal }, ...args),
    problems: problemsFor(host, client, selected),
    sharedObjects: host.sharedObjects,
    profileObjects: host.profileObjects,
    refresh: async () => refreshSubsystemsOf(host, nodes),
  };
}
