import { type Entry, entry } from './entry';
import { required, text } from './fields';
import type { ValidatorDeclaration } from './model';
import { buildScope, SCOPE_FIELDS } from './scope';

function validator(noun: 'name validator' | 'save validator', subject: string): Entry<ValidatorDeclaration> {
  return entry(
    noun,
    {
      id: required(text('Unique over all plug-ins.')),
      class: required(text(`The export that is asked about ${subject} within the scoping.`)),
      ...SCOPE_FIELDS,
    },
    (values, line, reading): ValidatorDeclaration =>
      reading.track(noun, line, {
        id: values.id,
        pluginId: reading.pluginId,
        class: values.class,
        scope: buildScope(values, line, reading),
        line,
      }),
  );
}

export const NAME_VALIDATOR = validator('name validator', 'each new name');
export const SAVE_VALIDATOR = validator('save validator', 'the text of each file');
