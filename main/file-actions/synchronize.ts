import { scoped } from '../../app/abort';
import type { FormValues, Preview } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import { needsHome, resolvePath } from '../../app/files/paths';
import { textOf } from '../../app/forms/values';
import { splitList } from '../../app/menus/lists';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { counted } from '../../app/text/printable';
import type { Place, SyncPlan, SyncStep } from '../../app/transfers/model';
import { formatBytes } from '../../app/tree/properties';
import type { CoreContext } from '../host/actions';
import { startTransfer } from '../host/queued';
import { planSync } from '../transfers/sync';
import { connectionField, folderFor } from './places';

const MOST_SHOWN = 500;
const ICONS = { delete: 'trash', replace: 'refresh', add: 'plus' };

function previewOf({ steps, problems }: SyncPlan): Preview {
  const of = (action: SyncStep['action']): SyncStep[] => steps.filter((step) => step.action === action);
  const [deleted, replaced, added] = [of('delete'), of('replace'), of('add')];
  const bytes = [...added, ...replaced].reduce((sum, { size, type }) => sum + (type === 'file' ? size : 0), 0);
  const summary =
    steps.length === 0
      ? 'They are equal'
      : `Add ${added.length}, replace ${replaced.length}, delete ${deleted.length} (${formatBytes(bytes)})`;
  // What can't be taken back comes first.
  const items = [...deleted, ...replaced, ...added].slice(0, MOST_SHOWN).map(({ action, path, type }) => ({
    label: type === 'folder' ? `${path}/` : path,
    detail: action,
    icon: ICONS[action],
  }));
  return {
    summary,
    items,
    problems,
    text: steps.length > MOST_SHOWN ? `And ${counted(steps.length - MOST_SHOWN, 'more', 'more')}.` : undefined,
  };
}

async function showForm(context: CoreContext): Promise<void> {
  const { host, nodes, client, signal } = context;
  const { ui } = client;
  const [source, target] = await Promise.all(nodes.slice(0, 2).map((node) => folderFor(context, node)));
  let previewed: { values: string; plan: SyncPlan } | undefined;

  async function placeOf(values: FormValues, side: string, options: { signal: AbortSignal }): Promise<Place> {
    const [connection, typed] = [textOf(values, `${side}Connection`), textOf(values, side)];
    // The login belongs to the dialog, so that typing on does not cancel it.
    const { provider } = await host.reach(connection, { ui, signal });
    return { connection, path: resolvePath(typed, needsHome(typed) ? await provider.home(options) : '/') };
  }

  async function plan(values: FormValues, options: { signal: AbortSignal }): Promise<SyncPlan> {
    const places = {
      source: await placeOf(values, 'source', options),
      target: await placeOf(values, 'target', options),
    };
    return planSync(
      host.reach,
      { ...places, delete: values.delete === true, exclude: splitList(textOf(values, 'exclude')) },
      { ui, ...options },
    );
  }

  await ui.form(
    {
      title: 'Synchronize',
      message: 'Makes the target equal to the source. Nothing changes until you apply the preview.',
      fields: [
        connectionField(host, 'sourceConnection', 'Source host', source?.connection ?? LOCAL_CONNECTION_ID),
        {
          id: 'source',
          type: 'folder',
          label: 'Source folder',
          value: source?.path,
          required: true,
          connectionField: 'sourceConnection',
        },
        connectionField(host, 'targetConnection', 'Target host', target?.connection ?? LOCAL_CONNECTION_ID),
        {
          id: 'target',
          type: 'folder',
          label: 'Target folder',
          value: target?.path,
          required: true,
          connectionField: 'targetConnection',
        },
        {
          id: 'exclude',
          type: 'text',
          label: 'Leave out',
          placeholder: '.git, *.tmp',
          hint: 'These are neither copied nor deleted.',
        },
        { id: 'delete', type: 'checkbox', label: 'Delete from the target what the source lacks' },
      ],
      submitLabel: 'Apply',
      async preview(values, options) {
        const planned = await plan(values, options);
        if (!options.signal.aborted) previewed = { values: JSON.stringify(values), plan: planned };
        return previewOf(planned);
      },
      async submit(values, options) {
        const seen = previewed?.values === JSON.stringify(values) ? previewed.plan : undefined;
        if (!seen && values.delete === true)
          throw new YonderError('invalid', 'Only what the preview lists is deleted, and it is not ready.');
        await startTransfer(context, { kind: 'sync', plan: seen ?? (await plan(values, options)) });
      },
    },
    { signal },
  );
}

export function synchronize(context: CoreContext): Promise<void> {
  return scoped(context.signal, (signal) => showForm({ ...context, signal }));
}
