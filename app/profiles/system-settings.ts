import { YonderError } from '../errors';
import type { SettingDeclaration, SystemTypeDeclaration } from '../manifest/model';
import { quoted } from '../text/printable';

type Settings = Record<string, string>;

export function settingProblem({ label, type, choices }: SettingDeclaration, value: string): string | undefined {
  if (type === 'number') return /^[1-9]\d{0,8}$/.test(value) ? undefined : `${label} must be a whole number above 0.`;
  const allowed = type === 'checkbox' ? ['true', 'false'] : choices.map((choice) => choice.value);
  if (type === 'text' || allowed.includes(value)) return undefined;
  return `${label} must be one of ${allowed.join(', ')}, not ${quoted(value)}.`;
}

/** What is stored of `given`: all that is neither empty nor the default. */
export function settingsToStore(
  { name, settings = [] }: Pick<SystemTypeDeclaration, 'name' | 'settings'>,
  given: Settings,
): Settings | undefined {
  const kept = Object.entries(given).filter(([id, value]) => {
    const setting = settings.find((candidate) => candidate.id === id);
    if (!setting) {
      const known = settings.length > 0 ? `It has ${settings.map((other) => other.id).join(', ')}.` : 'It has none.';
      throw new YonderError('invalid', `The system type ${quoted(name)} has no setting ${quoted(id)}. ${known}`);
    }
    const problem = value === '' ? undefined : settingProblem(setting, value);
    if (problem) throw new YonderError('invalid', problem);
    return value !== '' && value !== setting.default;
  });
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** With the defaults. A stored value that is not allowed is refused, as the default might be less safe. */
export function settingsInForce(type: Pick<SystemTypeDeclaration, 'settings'>, stored: Settings = {}): Settings {
  const entries = (type.settings ?? []).flatMap((setting) => {
    const value = Object.hasOwn(stored, setting.id) ? stored[setting.id] : setting.default;
    const problem = value === undefined ? undefined : settingProblem(setting, value);
    if (problem) throw new YonderError('invalid', `${problem} Edit the connection.`);
    return value === undefined ? [] : [[setting.id, value]];
  });
  return Object.fromEntries(entries);
}
