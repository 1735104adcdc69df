import type { Field, FormValues } from '../../app/api/types/ui';
import type { Arguments } from '../../app/contract/calls';
import { YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import type { Editor } from '../../app/profiles/editor';
import { nameProblem } from '../../app/profiles/names';
import { counted } from '../../app/text/printable';
import type { CoreContext, HostRequest } from '../host/actions';
import { deleteStored } from './delete';
import { askExportPool } from './exchange';
import { poolOf, profileChoices, theOne } from './lookup';
import { askNewName, poolRenaming } from './rename';

interface PoolQuestion {
  title: string;
  submitLabel: string;
  family: string;
  name: string;
  profile?: string;
  /** The pool that keeps its name, and only changes its profile. */
  moving?: string;
  apply(editor: Editor, name: string, profile: string): void;
}

async function askNameAndProfile({ host, client, signal }: HostRequest, question: PoolQuestion): Promise<void> {
  const { title, submitLabel, family, moving } = question;
  const nameOf = (values: FormValues): string => (moving ? question.name : textOf(values, 'name'));
  const name: Field = { id: 'name', type: 'text', label: 'Name', value: question.name, required: true };
  const profile: Field = {
    id: 'profile',
    type: 'choice',
    label: 'Profile',
    value: question.profile,
    choices: profileChoices(host),
  };
  await client.ui.form(
    {
      title,
      submitLabel,
      fields: moving ? [profile] : [name, profile],
      validate(values) {
        const taken = host.explorer.inventory.pools
          .filter(
            (pool) =>
              pool.profile === values.profile &&
              pool.family === family &&
              pool.role !== 'private' &&
              pool.id !== moving,
          )
          .map((pool) => pool.name);
        return { errors: { [moving ? 'profile' : 'name']: nameOf(values) && nameProblem(nameOf(values), taken) } };
      },
      async submit(values) {
        await host.edit((editor) => question.apply(editor, nameOf(values), textOf(values, 'profile')));
      },
    },
    { signal },
  );
}

export function newPool(request: HostRequest, family: string, usedBy?: string): Promise<void> {
  return askNameAndProfile(request, {
    title: 'New Filter Pool',
    submitLabel: 'Create',
    family,
    name: '',
    apply(editor, name, profile) {
      const id = editor.addPool({ name, family, profile });
      if (usedBy) editor.setPoolUse(id, usedBy, true);
    },
  });
}

export function newPoolHere(context: CoreContext): Promise<void> {
  const node = theOne(context.nodes, 'subsystem');
  return newPool(context, context.host.explorer.familyOf(node), node.connection);
}

export function changePool(request: HostRequest, id: string, change: Arguments<'changePool'>['change']): Promise<void> {
  const { name, family, profile } = poolOf(request.host, id);
  switch (change) {
    case 'rename':
      return askNewName(request, poolRenaming(request.host, id));
    case 'copy':
      return askNameAndProfile(request, {
        title: 'Copy Filter Pool',
        submitLabel: 'Copy',
        family,
        profile,
        name: `${name} copy`,
        apply: (editor, newName, target) => editor.copyPool(id, newName, target),
      });
    case 'move':
      return askNameAndProfile(request, {
        title: 'Move Filter Pool',
        submitLabel: 'Move',
        family,
        profile,
        name,
        moving: id,
        apply: (editor, _name, target) => editor.movePool(id, target),
      });
    case 'export':
      return askExportPool(request, id);
    case 'delete':
      return deleteStored(request, { pools: [id] });
  }
}

export const copyPool = (context: CoreContext): Promise<void> =>
  changePool(context, theOne(context.nodes, 'pool').pool, 'copy');
export const movePool = (context: CoreContext): Promise<void> =>
  changePool(context, theOne(context.nodes, 'pool').pool, 'move');
export const exportPool = (context: CoreContext): Promise<void> =>
  changePool(context, theOne(context.nodes, 'pool').pool, 'export');

export async function choosePools({ host, nodes, client, signal }: CoreContext): Promise<void> {
  const node = theOne(nodes, 'subsystem');
  const { inventory } = host.explorer;
  const family = host.explorer.familyOf(node);
  const pools = inventory.pools.filter((pool) => pool.family === family && pool.role === 'named');
  if (pools.length === 0)
    throw new YonderError('not-found', 'There is no pool to choose yet. Make one with New > Filter Pool.');
  const used = inventory
    .poolsOf(node.connection, family)
    .filter(({ role }) => role === 'named')
    .map(({ id }) => id);
  const choices = pools.map(({ id, name }) => ({
    value: id,
    label: `${name} (${counted(inventory.filtersIn(id).length, 'filter')})`,
  }));
  await client.ui.form(
    {
      title: `Filter Pools of ${host.connection(node.connection).name}`,
      fields: [{ id: 'pools', type: 'checklist', label: 'Show the filters of', value: used, choices }],
      submitLabel: 'Save',
      async submit(values) {
        const chosen = new Set<unknown>(Array.isArray(values.pools) ? values.pools : []);
        await host.edit((editor) => {
          for (const { id } of pools) editor.setPoolUse(id, node.connection, chosen.has(id));
        });
      },
    },
    { signal },
  );
}
