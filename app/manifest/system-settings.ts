import { settingProblem } from '../profiles/system-settings';
import { entry, listOf } from './entry';
import { alsoCalled, flag, prose, refined, required, text, value } from './fields';
import type { SettingDeclaration } from './model';
import { Refusal } from './tree';

const TYPES = ['text', 'number', 'checkbox', 'choice'] as const;

const CHOICE = entry(
  'choice',
  { value: required(text('What is stored.')), label: prose('What people see. The default is its value.') },
  (choice) => ({ value: choice.value, label: choice.label ?? choice.value }),
);

export const SETTING = entry(
  'setting',
  {
    id: required(text("Its key in the connection's settings.")),
    label: required(prose('Its label in the connection dialog.')),
    type: refined(text('The default is text.', { enum: [...TYPES] }), TYPES.join(', '), (given) =>
      TYPES.find((type) => type === given.toLowerCase()),
    ),
    default: value("Of a choice, the default is the first. A checkbox's is false."),
    choices: alsoCalled(listOf(CHOICE, 'What a choice offers.'), 'choice'),
    hint: prose('A line of help under the field.'),
    advanced: flag('It shows only under More options.'),
  },
  ({ type = 'text', ...values }, line): SettingDeclaration => {
    const implied = type === 'checkbox' ? 'false' : type === 'choice' ? values.choices[0]?.value : undefined;
    if (type === 'choice' && implied === undefined) throw new Refusal(line, 'A choice needs "choices".');
    const setting = { ...values, type, default: values.default || implied };
    const problem = setting.default && settingProblem(setting, setting.default);
    if (problem) throw new Refusal(line, `The default is wrong. ${problem}`);
    return setting;
  },
);
