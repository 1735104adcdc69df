import { entry, listOf } from './entry';
import { alsoCalled, type Field, flag, prose, refined, required, text } from './fields';
import type { CliCommandDeclaration } from './model';

const NAME = /^[a-z][a-z0-9-]*( [a-z][a-z0-9-]*)?$/;
// Those that are needed come first, and only the last takes many words.
const ARGUMENTS = /^(<[\w-]+> )*(<[\w-]+\.\.\.> |(\[[\w-]+\] )*(\[[\w-]+\.\.\.\] )?)$/;
const FLAGS = /^(-[a-z], )?--(?!(json|plugin|ssh-config|help|version)( |$))[a-z][a-z0-9-]*( <[^<>\s]+>)?$/;

function shaped(description: string, expected: string, fits: (given: string) => boolean): Field<string | undefined> {
  return refined(text(description), expected, (given) => {
    const tidy = given.replace(/\s+/g, ' ');
    return fits(tidy) ? tidy : undefined;
  });
}

const OPTION = entry(
  'option',
  {
    flags: required(
      shaped(
        'Such as "--force" or "-o, --out <folder>".',
        'like "--out <folder>", and none of Yonder\'s own',
        (given) => FLAGS.test(given),
      ),
    ),
    description: prose('Its line in the help.'),
    repeat: flag('It may be given more than once.'),
  },
  (values) => values,
);

export const CLI_COMMAND = entry(
  'command',
  {
    id: required(
      shaped('What is typed after "yonder", such as "java check".', 'one or two words in lower case', (given) =>
        NAME.test(given),
      ),
    ),
    class: required(text('The export that runs it.')),
    description: prose('Its line in the help.'),
    arguments: shaped('Such as "<template> [models...]".', 'like "<needed> [optional] [rest...]"', (given) =>
      ARGUMENTS.test(`${given} `),
    ),
    options: alsoCalled(listOf(OPTION, 'Its options.'), 'option'),
    raw: flag('It is given its words unparsed. "arguments" and "options" then serve the help alone.'),
    help: prose('More text, at the end of its help.'),
  },
  (values, line, reading): CliCommandDeclaration =>
    reading.track('command', line, { ...values, pluginId: reading.pluginId, line }),
);
