import type { Action, Field, FormPage, FormValues } from '../../../app/api';
import { checkedIn, textIn } from '../../shared/form-values';
import type { Place } from '../project/place';
import { browseTypes } from '../project/types';
import { isInterface } from '../source/outline';
import { type Access, findEnclosing } from '../wizards/plan';
import { accessChoices, accessIn, runWizard, typedIn, when } from '../wizards/run';
import { listIn } from './accessors';
import { JDK_TYPES, PRIMITIVES } from './jdk-types';
import { type FieldOptions, planField } from './plan';
import { type Accessor, MODIFIERS } from './source';

const ACCESS_CHOICES = accessChoices().map((choice) =>
  choice.value === 'package' ? { ...choice, label: 'none' } : choice,
);

function accessorFields(id: 'getter' | 'setter', noun: string): Field[] {
  return [
    { id, type: 'checkbox', label: `Create ${id}`, mnemonic: id[0], half: true },
    { id: `${id}See`, type: 'checkbox', label: `@see on the ${id}`, half: true, enabledWhen: when(id) },
    {
      id: `${id}Access`,
      type: 'choice',
      radios: true,
      label: `${noun} visibility`,
      choices: ACCESS_CHOICES,
      enabledWhen: when(id),
    },
  ];
}

function pagesFor(place: Place, access: Access): FormPage[] {
  const text = (id: string, label: string, enabledBy: string, placeholder?: string): Field => ({
    id,
    type: 'text',
    label,
    placeholder,
    half: true,
    enabledWhen: when(enabledBy),
  });
  const field: Field[] = [
    {
      id: 'enclosingType',
      type: 'text',
      label: 'Enclosing type',
      mnemonic: 'y',
      value: place.typeName,
      browseTitle: 'Choose the Enclosing Type',
    },
    { id: 'name', type: 'text', label: 'Name', mnemonic: 'm', focused: place.typeName !== undefined },
    {
      id: 'type',
      type: 'text',
      label: 'Type',
      mnemonic: 'T',
      value: 'int',
      suggestions: [...PRIMITIVES, 'String'],
      browseTitle: 'Choose the Type',
    },
    { id: 'array', type: 'checkbox', label: 'Array', mnemonic: 'A', half: true },
    {
      id: 'dimensions',
      type: 'text',
      label: 'Dimensions',
      mnemonic: 'D',
      value: '1',
      half: true,
      enabledWhen: when('array'),
    },
    { id: 'initialValue', type: 'text', label: 'Initial value', mnemonic: 'I' },
    { id: 'access', type: 'choice', radios: true, label: 'Access', value: access, choices: ACCESS_CHOICES },
    {
      id: 'modifiers',
      type: 'checklist',
      inline: true,
      label: 'Other modifiers',
      choices: MODIFIERS.map((value) => ({ value, label: value })),
    },
    { id: 'comment', type: 'multiline', label: 'Comment', mnemonic: 'C' },
  ];
  const accessors: Field[] = [
    ...accessorFields('getter', 'Getter'),
    ...accessorFields('setter', 'Setter'),
    { ...text('parameter', 'Parameter name', 'setter', "From the field's name"), half: false },
    text('argumentPrefix', 'Argument prefix', 'setter'),
    text('argumentSuffix', 'Argument suffix', 'setter'),
    { id: 'removePrefix', type: 'checkbox', label: 'Remove prefix', mnemonic: 'p', half: true },
    { id: 'removeSuffix', type: 'checkbox', label: 'Remove suffix', mnemonic: 'x', half: true },
    text('prefixes', 'Prefixes', 'removePrefix', 'Such as f, m_'),
    text('suffixes', 'Suffixes', 'removeSuffix', 'Such as _'),
  ];
  return [
    { title: 'Field', fields: field },
    { title: 'Getter and setter', fields: accessors },
  ];
}

export function fieldOptionsIn(values: FormValues, place: Place): FieldOptions {
  const modifiers = checkedIn(values, 'modifiers');
  const accessor = (id: string): Accessor | undefined =>
    values[id] ? { access: accessIn(values, `${id}Access`), see: values[`${id}See`] === true } : undefined;
  return {
    ...place,
    enclosingType: textIn(values, 'enclosingType'),
    name: typedIn(values, 'name'),
    type: textIn(values, 'type'),
    dimensions: values.array ? textIn(values, 'dimensions') : undefined,
    initialValue: textIn(values, 'initialValue'),
    access: accessIn(values, 'access'),
    modifiers,
    comment: textIn(values, 'comment'),
    getter: accessor('getter'),
    setter: modifiers.includes('final') ? undefined : accessor('setter'),
    parameter: textIn(values, 'parameter'),
    removePrefixes: values.removePrefix ? listIn(textIn(values, 'prefixes')) : [],
    removeSuffixes: values.removeSuffix ? listIn(textIn(values, 'suffixes')) : [],
    argumentPrefix: textIn(values, 'argumentPrefix'),
    argumentSuffix: textIn(values, 'argumentSuffix'),
  };
}

export const newField: Action = async (context) => {
  await runWizard(context, async (sources, place) => {
    const found = await findEnclosing(sources, place, place.typeName ?? '');
    return {
      form: {
        title: 'New Field',
        pages: pagesFor(place, 'type' in found && isInterface(found.type) ? 'public' : 'private'),
        browse: (field, query) =>
          browseTypes(sources, place, query, field === 'type' ? [...PRIMITIVES, ...JDK_TYPES] : []),
      },
      plan: (current, values) => planField(current, fieldOptionsIn(values, place)),
    };
  });
};
