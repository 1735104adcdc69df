import type { Field } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import { isWithin, joinPath, parentPath } from '../../app/files/paths';
import { counted, quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { folderOf } from '../../app/tree/files';
import type { TreeNode } from '../../app/tree/nodes';
import { ofKind } from '../core/lookup';
import type { HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import { locate } from '../host/listing';

/** Each selected file once, without those that are inside a selected folder. */
export function placesOf(nodes: readonly TreeNode[]): Place[] {
  const key = (connection: string, path: string): string => `${connection}\0${path}`;
  const all = new Map(
    ofKind(nodes, 'resource').map(({ connection, resource: { absoluteName: path } }) => [
      key(connection, path),
      { connection, path },
    ]),
  );
  const isCovered = (connection: string, path: string): boolean =>
    path !== '/' && (all.has(key(connection, parentPath(path))) || isCovered(connection, parentPath(path)));
  return [...all.values()].filter(({ connection, path }) => !isCovered(connection, path));
}

export function pathsByConnection(places: readonly Place[]): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  for (const { connection, path } of places) {
    if (!paths.get(connection)?.push(path)) paths.set(connection, [path]);
  }
  return paths;
}

export function inside({ connection, path }: Place, name: string): Place {
  return { connection, path: joinPath(path, name) };
}

export function holds(outer: Place, inner: Place): boolean {
  return outer.connection === inner.connection && isWithin(inner.path, outer.path);
}

export async function findPlace(
  request: HostRequest,
  connection: string,
  typed: string,
): Promise<Place & { isFolder: boolean }> {
  const { host } = request;
  const { absoluteName: path, type } = await locate(host, host.session(connection).filesAddress(), typed, request);
  return { connection, path, isFolder: type === 'folder' };
}

/** The folder that a node stands for, or that a file is in. */
export async function folderFor(request: HostRequest, node: TreeNode): Promise<Place> {
  const { connection } = node;
  if (node.kind === 'resource') {
    const { type, absoluteName } = node.resource;
    return { connection, path: type === 'folder' ? absoluteName : parentPath(absoluteName) };
  }
  const typed = folderOf(request.host.explorer, node);
  if (typed === undefined) throw new YonderError('invalid', 'That is not one folder, so files have no place in it.');
  const { path, isFolder } = await findPlace(request, connection, typed);
  return { connection, path: isFolder ? path : parentPath(path) };
}

export function describePlace(host: Host, { connection, path }: Place): string {
  return `${host.connection(connection).name}:${path}`;
}

export function connectionField(host: Host, id: string, label: string, value: string): Field {
  const choices = host.explorer.connections.map((connection) => ({ value: connection.id, label: connection.name }));
  return { id, type: 'choice', label, value, choices };
}

/** For work that went on past what failed. */
export function throwIfProblems(what: string, problems: readonly string[]): void {
  if (problems.length === 0) return;
  const more = problems.length > 3 ? ` And ${counted(problems.length - 3, 'more', 'more')}.` : '';
  throw new YonderError('failed', `${quoted(what)} is done in part. ${problems.slice(0, 3).join(' ')}${more}`);
}
