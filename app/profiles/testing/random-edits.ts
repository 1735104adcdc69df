import fc from 'fast-check';
import { YonderError } from '../../errors';
import { allFilters, filter } from './workspaces';

const byName = (a, b) => a.name.localeCompare(b.name);

const EDITS = {
  addConnection: (editor, { name, profile }) => editor.addConnection({ name, host: 'h', user: 'secret' }, profile),
  updateConnection: (editor, { connection, name }) => editor.updateConnection(connection, { description: name }),
  renameConnection: (editor, { connection, name }) => editor.updateConnection(connection, { name }),
  removeConnection: (editor, { connection }) => editor.removeConnection(connection),
  moveConnection: (editor, { connection, profile }) => editor.moveConnection(connection, profile),
  addPool: (editor, { name, profile }) => editor.addPool({ name, family: 'files', profile }),
  renamePool: (editor, { pool, name }) => editor.renamePool(pool, name),
  removePool: (editor, { pool }) => editor.removePool(pool),
  copyPool: (editor, { pool, name, profile }) => editor.copyPool(pool, name, profile),
  movePool: (editor, { pool, profile }) => editor.movePool(pool, profile),
  usePool: (editor, { pool, connection }) => editor.setPoolUse(pool, connection, true),
  leavePool: (editor, { pool, connection }) => editor.setPoolUse(pool, connection, false),
  addFilter: (editor, { parent, name }) => editor.addFilter(parent, filter(name)),
  addToPool: (editor, { pool, name }) => editor.addFilter(pool, filter(name)),
  updateFilter: (editor, { one, name }) => editor.updateFilter(one, { strings: [name] }),
  removeFilter: (editor, { one }) => editor.removeFilter(one),
  copyFilter: (editor, { one, parent }) => editor.copyFilter(one, parent),
  moveFilter: (editor, { one, parent }) => editor.moveFilter(one, parent, editor.inventory.filtersIn(parent)[0]?.id),
};

export const anyEdit = fc.record({
  kind: fc.constantFrom(...Object.keys(EDITS)),
  picks: fc.array(fc.nat(60), { minLength: 3, maxLength: 3 }),
});

/** Makes the edit on things that `picks` choose, those of `onlyProfile` if given. False if it is refused. */
export function tryEdit(editor, { kind, picks }, onlyProfile?) {
  const { inventory } = editor;
  const pick = (list, which) => [...list].sort(byName)[picks[which] % list.length]?.id ?? 'none';
  const fits = ({ profile }) => !onlyProfile || profile === onlyProfile;
  const connections = inventory.connections.filter(fits);
  const privatePools = connections.map(({ id }) => inventory.privatePool(id, 'files'));
  const pools = [...inventory.pools.filter(({ role }) => role !== 'private'), ...privatePools].filter(fits);
  const filters = allFilters(inventory).filter(({ pool }) => fits(inventory.pool(pool)));
  try {
    EDITS[kind](editor, {
      name: `n${picks[2]}`,
      profile: onlyProfile ?? pick(inventory.workspace.profiles, 1),
      connection: pick(connections, 0),
      pool: pick(pools, 1),
      one: pick(filters, 0),
      parent: pick([...pools, ...filters], 1),
    });
    return true;
  } catch (error) {
    if (error instanceof YonderError) return false;
    throw error;
  }
}
