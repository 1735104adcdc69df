import { entry } from './entry';
import { alsoCalled, prose, required, text } from './fields';
import type { BuildHookDeclaration } from './model';

export const BUILD_HOOK = entry(
  'build hook',
  {
    class: required(alsoCalled(text('The export whose buildStateChanged is called at each state.'), 'hook')),
    id: text("Unique over all plug-ins. The default is the plug-in's id, a dot, and the class."),
    name: prose('What people see. The default is its id, or else its class.'),
  },
  (values, line, reading): BuildHookDeclaration => {
    const { pluginId } = reading;
    const id = values.id ?? `${pluginId}.${values.class}`;
    const name = values.name ?? values.id ?? values.class;
    return reading.track('build hook', line, { id, name, class: values.class, pluginId, line });
  },
);
