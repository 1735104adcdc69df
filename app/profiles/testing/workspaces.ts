import { expect } from 'vitest';
import { Editor } from '../editor';
import { Inventory } from '../inventory';
import { copyJson } from '../json';
import { emptyWorkspace } from '../workspace';

const configuration = (id, filterFamily, defaultFilters) => ({
  id,
  pluginId: 'test',
  name: id,
  category: filterFamily,
  systemTypeIds: [],
  priority: 1,
  filterFamily,
  filterTypes: [{ id: 'plain', name: 'Filter' }],
  defaultFilters,
});

export const configurations = [
  configuration('ssh.files', 'files', [
    { name: 'My Home', strings: ['./*'], locked: true },
    { name: 'Root', strings: ['/*'] },
  ]),
  configuration('ftp.files', 'files', [{ name: 'Not the first', strings: ['*'] }]),
  configuration('teams', 'acme:teams', []),
];

export const configHosts = [
  { alias: 'web10', hostName: '127.0.0.10' },
  { alias: 'web2', hostName: '127.0.0.2', user: 'deploy', port: 2222 },
];

export const editorOf = (workspace = emptyWorkspace()) => new Editor(workspace, configHosts, configurations);
export const inventoryOf = (workspace) => new Inventory(copyJson(workspace), configHosts, configurations);
export const names = (list) => list.map(({ name }) => name);
export const filter = (name, more = {}) => ({ name, strings: [`/${name}/*`], ...more });
export const inFolder = (folder, connection = 'local') => ({ connection, folder });
export const refusal = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });

/** All that an inventory shows. */
export function everything(inventory) {
  const tree = (id) => inventory.filtersIn(id).map((found) => ({ ...found, children: tree(found.id) }));
  return {
    connections: inventory.connections.map((found) => ({ ...found, pools: inventory.poolsOf(found.id, 'files') })),
    pools: inventory.pools.map((pool) => ({ ...pool, filters: tree(pool.id) })),
    problems: [...inventory.problems].sort(),
  };
}

export function allFilters(inventory) {
  return inventory.pools.flatMap(({ id }) => inventory.filterTree.rowsBelow(id).map((row) => inventory.filter(row.id)));
}
