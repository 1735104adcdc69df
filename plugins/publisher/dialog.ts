import type { ActionContext, Feedback, FormValues, Json, Preview } from '../../app/api';
import { checkedIn, textIn } from '../shared/form-values';
import { fieldsFor } from './dialog-fields';
import { checkedValues } from './flags';
import { counted } from './formats/text';
import { attribute, select } from './formats/xml';
import { findInputs, type Inputs } from './inputs';
import { below, entriesOf, nameOf, type Place, placeOn, selectedPlace, shown } from './place';
import { type Plan, plan, publish, summarize } from './publish';
import type { Request, Source } from './request';
import { listedIn } from './units/product-file';

const STATE_KEY = 'yonder.publisher.choices';
const MOST_REMEMBERED = 20;
const MOST_SHOWN = 200;

type Remembered = [source: string, values: FormValues][];

async function sourceOf(place: Place, { selection, signal }: ActionContext): Promise<Source> {
  if (selection[0]?.resource?.type === 'folder') {
    const isSite = (await entriesOf(place, signal)).some(({ name }) => /^site\.xml$/i.test(name));
    return { publisher: isSite ? 'UpdateSitePublisher' : 'FeaturesAndBundlesPublisher', source: place };
  }
  if (/^site\.xml$/i.test(nameOf(place))) return { publisher: 'UpdateSitePublisher', source: below(place, '..') };
  if (/\.product$/i.test(place.path)) return { publisher: 'ProductPublisher', productFile: place };
  return { publisher: 'CategoryPublisher', categoryDefinition: place };
}

function previewOf({ features, bundles, site, product }: Inputs): Preview {
  const categories = select(site?.root, 'category-def').map(
    (one) => attribute(one, 'label') ?? attribute(one, 'name') ?? '',
  );
  const groups = [
    { noun: 'category', icon: 'tag', labels: categories },
    { noun: 'feature', icon: 'archive', labels: features.map(({ place }) => nameOf(place)) },
    { noun: 'bundle', icon: 'plugin', labels: bundles.map(({ place }) => nameOf(place)) },
    { noun: 'part', icon: 'plugin', labels: product ? listedIn(product).map((one) => attribute(one, 'id') ?? '') : [] },
  ].filter(({ labels }) => labels.length > 0);
  const counts = groups.map(({ noun, labels }) => counted(labels.length, noun).replace(/ys$/, 'ies')).join(', ');
  const items = groups.flatMap(({ icon, labels }) => labels.map((label) => ({ label, icon })));
  return {
    summary: product ? `${product.id} ${product.version}` : counts || 'No features, bundles or categories',
    items: items.slice(0, MOST_SHOWN),
    text: items.length > MOST_SHOWN ? `And ${items.length - MOST_SHOWN} more.` : undefined,
    problems: product ? ['Its features and bundles are not published with it.'] : [],
  };
}

function validate(values: FormValues): Feedback {
  const errors: Feedback['errors'] = {};
  for (const flag of ['configs', 'flavor', 'categoryVersion']) {
    try {
      checkedValues({ [flag]: textIn(values, flag) });
    } catch (error) {
      errors[flag] = (error as Error).message;
    }
  }
  if (textIn(values, 'executables') && !textIn(values, 'configs')) errors.executables = 'Name their platforms above.';
  return { errors };
}

async function requestOf(context: ActionContext, source: Source, own: Place, values: FormValues): Promise<Request> {
  const text = (id: string): string | undefined => textIn(values, id) || undefined;
  const on = async (connection: string, path: string): Promise<Place> => {
    const found = await context.locate(`${connection}:${path}`);
    return placeOn(found, found.path);
  };
  const repository = await on(textIn(values, 'host'), textIn(values, 'repository'));
  const options = checkedIn(values, 'options');
  const executables = text('executables');
  return {
    ...source,
    ...checkedValues({ configs: text('configs'), categoryVersion: text('categoryVersion') }),
    metadataRepository: repository,
    artifactRepository: source.categoryDefinition ? undefined : repository,
    metadataRepositoryName: text('name'),
    artifactRepositoryName: text('name'),
    publishArtifacts: options.includes('publishArtifacts'),
    append: options.includes('append'),
    compress: options.includes('compress'),
    categoryQualifier: textIn(values, 'categoryQualifier'),
    flavor: text('flavor'),
    executables: executables ? await on(own.connection, executables) : undefined,
  };
}

async function mayReplace({ ui }: ActionContext, { request, metadata }: Plan): Promise<boolean> {
  if (request.append || request.categoryDefinition || !metadata.exists) return true;
  return ui.confirm({
    title: 'Replace the repository?',
    message: `${shown(metadata.folder)} will list only what you publish now. Its other files stay, but Eclipse won't find them.`,
    submitLabel: 'Replace',
    danger: true,
  });
}

/** Categories and products go where the last run went, which is likely where their features are. */
function firstValues(source: Source, place: Place, usable: Remembered): FormValues {
  const own = usable.find(([name]) => name === shown(source.source ?? place))?.[1];
  const latest = source.source ? undefined : usable[0]?.[1];
  const beside = below(source.source ?? below(place, '..'), 'repository').path;
  const options = latest && checkedIn(latest, 'options').includes('compress') ? ['append', 'compress'] : undefined;
  return own ?? { host: latest?.host ?? place.connection, repository: latest?.repository ?? beside, options };
}

export async function publishSelection(context: ActionContext): Promise<void> {
  const { ui, state, signal } = context;
  const place = await selectedPlace(context);
  const source = await sourceOf(place, context);
  const inputs = await findInputs(source, signal);
  const [connections, stored] = await Promise.all([context.connections(), state.get(STATE_KEY)]);
  const remembered = (Array.isArray(stored) ? stored.filter(Array.isArray) : []) as Remembered;
  const usable = remembered.filter(([, values]) => connections.includes(textIn(values ?? {}, 'host')));
  const key = shown(source.source ?? place);

  let planned: Plan | undefined;
  const values = await ui.form({
    title: 'Publish to a p2 Repository',
    message: `From ${key}`,
    fields: fieldsFor(source.publisher, connections, place.connection, firstValues(source, place, usable)),
    submitLabel: 'Publish',
    validate,
    preview: () => previewOf(inputs),
    async submit(chosen, options) {
      planned = await plan(await requestOf(context, source, place, chosen), options.signal);
    },
  });
  const ready = planned;
  if (!values || !ready || !(await mayReplace(context, ready))) return;
  const choices = [[key, values], ...remembered.filter(([name]) => name !== key)];
  await state.set(STATE_KEY, choices.slice(0, MOST_REMEMBERED) as Json);

  const outcome = await ui.progress(`Publishing ${nameOf(place)}`, (progress) => publish(ready, progress));
  await context.reveal({ connection: ready.metadata.folder.connection, path: ready.metadata.folder.path });
  await ui.message(summarize(outcome));
  const { warnings } = outcome;
  if (warnings.length === 1) await ui.message(warnings.join(), 'warning');
  else if (warnings.length > 1) await ui.showText('Published with warnings', warnings.join('\n'));
}
