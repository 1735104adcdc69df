// The dialog that asks what to render, with what, and where to.
import type { ActionContext, Feedback, Field, FormValues, Json } from '../../../app/api';
import { textIn } from '../../shared/form-values';
import { messageOf } from '../errors';
import { gatherToolkit } from '../extensions/toolkit';
import { Folder, type Located } from '../folder';
import { findProject } from '../output/project';
import { readDescriptor } from '../run/descriptor';
import type { Request } from '../run/generate';
import { locateTarget, variablesIn } from '../run/request';

const STATE_KEY = 'yonder.generate.choices';
const MOST_REMEMBERED = 20;

type Remembered = [selected: string, values: FormValues][];

const keyOf = ({ connection, path }: Located): string => `${connection.name}:${path}`;
const pairsIn = (values: FormValues): string[] => textIn(values, 'variables').match(/\S[^\r\n]*/g) ?? [];

async function rememberedIn({ state }: ActionContext): Promise<Remembered> {
  const stored = await state.get(STATE_KEY);
  return (Array.isArray(stored) ? stored.filter((one) => Array.isArray(one) && one[1]) : []) as Remembered;
}

export async function remember(context: ActionContext, selected: Located, values: FormValues): Promise<void> {
  const others = (await rememberedIn(context)).filter(([key]) => key !== keyOf(selected));
  await context.state.set(STATE_KEY, [[keyOf(selected), values], ...others].slice(0, MOST_REMEMBERED) as Json);
}

/** The template or the transformation that the selection stands for. Undefined for a model. */
async function templatesOf(selected: Located, signal: AbortSignal): Promise<string | undefined> {
  const path = selected.path.replace(/(?<=.)\/(plugin\.xml|templates(\/main\.jet2?)?)$/, '');
  const isTransformation =
    (await selected.files.stat(path, { signal })).type === 'folder' &&
    // A descriptor that is there and can't be read is told of by the run.
    (await readDescriptor(new Folder({ ...selected, path }, 'the folder', signal)).then(Boolean, () => true));
  if (isTransformation) return path;
  return /\.jet2?$/i.test(selected.path) ? selected.path : undefined;
}

/** They start as they were last for this selection. A model that is new starts with the latest templates. */
export async function fieldsFor(context: ActionContext, selected: Located): Promise<Field[]> {
  const [templates, remembered, connections, { loaders }] = await Promise.all([
    templatesOf(selected, context.signal),
    rememberedIn(context),
    context.connections(),
    gatherToolkit(context, () => {}),
  ]);
  const { template, templateHost } = remembered[0]?.[1] ?? {};
  const role = templates ? 'template' : 'model';
  const first: FormValues = {
    ...(remembered.find(([key]) => key === keyOf(selected))?.[1] ?? { template, templateHost }),
    [role]: templates ?? selected.path,
    [`${role}Host`]: selected.connection.name,
  };
  const hosts = connections.map((name) => ({ value: name, label: name }));
  const lastHost = (id: string): string => textIn(first, `${id}Host`) || selected.connection.name;
  const host = (id: string, label: string): Field => {
    const value = connections.includes(lastHost(id)) ? lastHost(id) : selected.connection.name;
    return { id: `${id}Host`, type: 'choice', label, value, choices: hosts, half: true };
  };
  const path = (id: string, label: string, placeholder: string): Field => {
    // A path of a host that is gone means nothing on another.
    const value = connections.includes(lastHost(id)) ? textIn(first, id) : '';
    return { id, type: 'path', label, placeholder, value, required: id !== 'target', connectionField: `${id}Host` };
  };
  return [
    host('template', 'Templates host'),
    host('model', 'Model host'),
    path('template', 'Templates', 'A transformation folder, or one template'),
    path('model', 'Model', 'A file or a folder'),
    {
      id: 'loader',
      type: 'choice',
      label: 'Read the model as',
      half: true,
      value: loaders.find(({ id }) => id === first.loader)?.id ?? '',
      choices: [{ value: '', label: 'Automatic' }, ...loaders.map(({ id, name }) => ({ value: id, label: name }))],
    },
    host('target', 'Target host'),
    path('target', 'Target', "The model's project or folder"),
    {
      id: 'variables',
      type: 'multiline',
      label: 'Variables',
      hint: 'One NAME=VALUE a line.',
      value: textIn(first, 'variables'),
    },
  ];
}

export function validate(values: FormValues): Feedback {
  const errors: Feedback['errors'] = {};
  if (!textIn(values, 'target') && values.targetHost !== values.modelHost && textIn(values, 'model'))
    errors.target = "Name a folder, as this is not the model's host.";
  try {
    variablesIn(pairsIn(values));
  } catch (error) {
    errors.variables = messageOf(error);
  }
  return { errors };
}

export async function requestOf(context: ActionContext, values: FormValues, signal: AbortSignal): Promise<Request> {
  const location = (id: string): string => `${textIn(values, `${id}Host`)}:${textIn(values, id)}`;
  const model = await context.locate(location('model'));
  return {
    template: await context.locate(location('template')),
    model,
    out: textIn(values, 'target')
      ? await locateTarget(context, location('target'))
      : (await findProject(model, undefined, signal)).target,
    loader: textIn(values, 'loader') || undefined,
    variables: variablesIn(pairsIn(values)),
  };
}
