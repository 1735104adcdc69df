import { compilePattern } from '../console/patterns';
import { messageOf } from '../errors';
import { entry } from './entry';
import { alsoCalled, required, text, value } from './fields';
import type { ConsoleListenerDeclaration } from './model';
import { Refusal } from './tree';

export const CONSOLE_LISTENER = entry(
  'console listener',
  {
    id: required(text('Unique over all plug-ins.')),
    regex: required(alsoCalled(value('The regular expression that is looked for in each line of output.'), 'pattern')),
    flags: text('Letters of "imsu", or the number that Java gives them.', { type: ['string', 'integer'] }),
    qualifier: value('A regular expression. Only lines that have a match of it are searched.'),
    class: text('The export that is told of each match. Without it, the groups file, line and column make a link.'),
  },
  (values, line, reading): ConsoleListenerDeclaration => {
    try {
      compilePattern(values);
    } catch (error) {
      throw new Refusal(line, messageOf(error));
    }
    if (values.class === undefined && !values.regex.includes('(?<file>'))
      throw new Refusal(line, 'A console listener needs "class", or a group (?<file>…) in its "regex".');
    return reading.track('console listener', line, { ...values, pluginId: reading.pluginId, line });
  },
  ['enablement'],
);
