// The fields of the connection dialog that depend on the system type.
import type { Field, FieldCondition, FormValues } from '../../app/api/types/ui';
import { textOf } from '../../app/forms/values';
import type { SettingDeclaration, SystemTypeDeclaration } from '../../app/manifest/model';
import type { Connection } from '../../app/profiles/model';
import { settingProblem, settingsToStore } from '../../app/profiles/system-settings';
import type { Explorer } from '../../app/tree/explorer';

const fieldId = (type: SystemTypeDeclaration, setting: SettingDeclaration): string => `${type.id}:${setting.id}`;

export const whenTypeIs = (...ids: string[]): FieldCondition => ({ field: 'systemType', is: ids });

/** The system types whose files a plug-in serves in place of SSH. */
export function typesBesideSsh(explorer: Explorer): SystemTypeDeclaration[] {
  return explorer.state.catalog.systemTypes.filter((type) => {
    const files = explorer.configurationsFor(type).find(({ category }) => category === 'files');
    return files && !explorer.isBuiltin(files.pluginId);
  });
}

export function settingFields({ state }: Explorer, old: Partial<Connection>, advanced: boolean): Field[] {
  return state.catalog.systemTypes.flatMap((type) =>
    (type.settings ?? [])
      .filter((setting) => (setting.advanced ?? false) === advanced)
      .map((setting): Field => {
        const { label, hint, choices } = setting;
        const stored = type.id === old.systemType ? old.settings?.[setting.id] : undefined;
        const visibleWhen = { ...whenTypeIs(type.id), ...(advanced && { and: { field: 'more', is: [true] } }) };
        const field = { id: fieldId(type, setting), label, hint, visibleWhen };
        const value = stored ?? setting.default;
        if (setting.type === 'checkbox') return { ...field, type: 'checkbox', value: value === 'true' };
        if (setting.type === 'choice') return { ...field, type: 'choice', choices, value };
        return { ...field, type: 'text', value: stored, placeholder: setting.default };
      }),
  );
}

function chosen(
  { state }: Explorer,
  values: FormValues,
): { type?: SystemTypeDeclaration; given: [SettingDeclaration, string][] } {
  const type = state.catalog.systemTypes.find(({ id }) => id === values.systemType);
  const given = type?.settings?.map((setting): [SettingDeclaration, string] => {
    const id = fieldId(type, setting);
    return [setting, typeof values[id] === 'boolean' ? String(values[id]) : textOf(values, id)];
  });
  return { type, given: given ?? [] };
}

export function settingErrors(explorer: Explorer, values: FormValues): Record<string, string | undefined> {
  const { type, given } = chosen(explorer, values);
  if (!type) return {};
  return Object.fromEntries(
    given.map(([setting, value]) => [fieldId(type, setting), value ? settingProblem(setting, value) : undefined]),
  );
}

/** Those of a type whose plug-in is missing stay as they are. */
export function readSettings(explorer: Explorer, values: FormValues): Pick<Connection, 'settings'> {
  const { type, given } = chosen(explorer, values);
  if (!type) return {};
  return { settings: settingsToStore(type, Object.fromEntries(given.map(([{ id }, value]) => [id, value]))) };
}
