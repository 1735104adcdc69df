import { posix } from 'node:path';
import type { Action, Choice, Field, FormValues, Json } from '../../../app/api';
import { checkedIn, textIn } from '../../shared/form-values';
import { withSlashes } from '../project/paths';
import type { Place } from '../project/place';
import { browseTypes } from '../project/types';
import { accessChoices, accessIn, runWizard, typedIn, when } from '../wizards/run';
import { type AnnotationOptions, planAnnotation } from './plan';
import { RETENTIONS, TARGETS } from './source';

const STATE_KEY = 'yonder.java.annotation';
const REMEMBERED = ['documented', 'inherited', 'addRetention', 'retention', 'addTarget', 'targets'];

const choicesOf = (values: string[]): Choice[] => values.map((value) => ({ value, label: value }));

export function annotationFields(place: Place, connection: string, last: FormValues): Field[] {
  const box = (id: string, label: string, mnemonic: string, half = false): Field => ({
    id,
    type: 'checkbox',
    label,
    mnemonic,
    half,
    value: last[id] === true,
  });
  return [
    {
      id: 'sourceFolder',
      type: 'folder',
      label: 'Source folder',
      mnemonic: 'o',
      value: place.sourceFolder,
      connection,
    },
    {
      id: 'package',
      type: 'text',
      label: 'Package',
      mnemonic: 'k',
      value: place.packageName,
      placeholder: '(default)',
      half: true,
      enabledWhen: when('enclosed', false),
    },
    { id: 'name', type: 'text', label: 'Name', mnemonic: 'm', focused: true, half: true },
    { id: 'enclosed', type: 'checkbox', label: 'Enclosing type', mnemonic: 'y', half: true },
    { id: 'static', type: 'checkbox', label: 'static', mnemonic: 'c', half: true, enabledWhen: when('enclosed') },
    {
      id: 'enclosingType',
      type: 'text',
      label: 'Add to type',
      value: place.typeName,
      browseTitle: 'Choose the Enclosing Type',
      visibleWhen: when('enclosed'),
    },
    { id: 'access', type: 'choice', radios: true, label: 'Modifiers', choices: accessChoices('ptvg') },
    box('documented', '@Documented', 'D', true),
    box('inherited', '@Inherited', 'I', true),
    box('addRetention', 'Add @Retention', 'R'),
    {
      id: 'retention',
      type: 'choice',
      radios: true,
      label: 'Retention',
      value: RETENTIONS.find((one) => one === last.retention),
      choices: choicesOf(RETENTIONS),
      enabledWhen: when('addRetention'),
    },
    box('addTarget', 'Add @Target', 'a'),
    {
      id: 'targets',
      type: 'checklist',
      columns: true,
      label: 'Targets',
      value: checkedIn(last, 'targets').filter((one) => TARGETS.includes(one)),
      choices: choicesOf([...TARGETS].sort()),
      enabledWhen: when('addTarget'),
    },
    { id: 'comments', type: 'checkbox', label: 'Generate comments', mnemonic: 'n' },
  ];
}

function optionsIn(values: FormValues, place: Place): AnnotationOptions {
  const typed = withSlashes(textIn(values, 'sourceFolder'));
  const sourceFolder = typed.startsWith('/') ? posix.resolve(typed) : typed;
  const isEnclosed = values.enclosed === true;
  return {
    sourceFolder,
    file: sourceFolder === place.sourceFolder ? place.file : undefined,
    packageName: typedIn(values, 'package'),
    enclosingType: isEnclosed ? textIn(values, 'enclosingType') : undefined,
    name: typedIn(values, 'name'),
    access: accessIn(values, 'access'),
    isStatic: isEnclosed && values.static === true,
    documented: values.documented === true,
    inherited: values.inherited === true,
    retention: values.addRetention ? RETENTIONS.find((one) => one === values.retention) : undefined,
    targets: values.addTarget ? checkedIn(values, 'targets') : [],
    comments: values.comments === true,
  };
}

export const newAnnotation: Action = async (context) => {
  const last = ((await context.state.get(STATE_KEY)) ?? {}) as FormValues;
  const values = await runWizard(context, async (sources, place) => ({
    form: {
      title: 'New Annotation',
      fields: annotationFields(place, sources.remote.connection.name, last),
      browse: (_field, query, typed) => browseTypes(sources, optionsIn(typed, place), query),
    },
    plan: (current, typed) => planAnnotation(current, optionsIn(typed, place)),
  }));
  if (values) await context.state.set(STATE_KEY, Object.fromEntries(REMEMBERED.map((id) => [id, values[id] as Json])));
};
