import { entry } from './entry';
import { required, text } from './fields';
import type { NameValidatorDeclaration } from './model';
import { buildScope, SCOPE_FIELDS } from './scope';

export const NAME_VALIDATOR = entry(
  'name validator',
  {
    id: required(text('Unique over all plug-ins.')),
    class: required(text('The export that is asked about each new name within the scoping.')),
    ...SCOPE_FIELDS,
  },
  (values, line, reading): NameValidatorDeclaration =>
    reading.track('name validator', line, {
      id: values.id,
      pluginId: reading.pluginId,
      class: values.class,
      scope: buildScope(values, line, reading),
      line,
    }),
);
