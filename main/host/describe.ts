import type { AdapterAction } from '../../app/api/types/resources';
import type { Subsystem } from '../../app/api/types/subsystems';
import { adapterActionSchema, adapterSchema, checked } from '../../app/contract/schemas';
import type { ConfigurationDeclaration } from '../../app/manifest/model';
import type { ActionDeclaration, Contribution, Expression, Scope } from '../../app/menus/model';
import { quoted } from '../../app/text/printable';
import type { SubsystemDescription } from '../../app/tree/state';

function actionKey(configurationId: string, type: string, action: AdapterAction): string {
  return `adapter/${configurationId}/${type}/${action.id}`;
}

/** By resource type. The subsystem's own stand under the empty one. */
function actionsOf({ adapters, actions = [] }: Subsystem): [type: string, actions: AdapterAction[]][] {
  return [
    ['', actions],
    ...Object.entries(adapters).map<[string, AdapterAction[]]>(([type, adapter]) => [type, adapter.actions ?? []]),
  ];
}

export function findAdapterAction(
  configurationId: string,
  subsystem: Subsystem,
  key: string,
): AdapterAction | undefined {
  return actionsOf(subsystem).flatMap(([type, actions]) =>
    actions.filter((action) => actionKey(configurationId, type, action) === key),
  )[0];
}

function declare(key: string, action: AdapterAction): ActionDeclaration {
  const operands = Object.entries(action.enabledWhen ?? {}).map(
    ([name, value]): Expression => ({ op: 'objectState', name, value: String(value) }),
  );
  const { menubarPath = 'group.adapters', ...declared } = checked(adapterActionSchema, action, "An adapter's action");
  return { ...declared, key, menubarPath, ...(operands.length > 0 && { enablement: { op: 'and', operands } }) };
}

/** Also checks the shape of what a plug-in returned, as the window relies on it. */
export function describeSubsystem(configuration: ConfigurationDeclaration, subsystem: Subsystem): SubsystemDescription {
  const { id, pluginId } = configuration;
  const adapters: SubsystemDescription['adapters'] = {};
  for (const [type, adapter] of Object.entries(subsystem.adapters)) {
    adapters[type] = {
      ...checked(adapterSchema, adapter, `The adapter for ${quoted(type)}`),
      states: { canRename: !!adapter.rename, canDelete: !!adapter.delete, canMakeFilter: !!adapter.toFilterString },
    };
  }
  const contributions = actionsOf(subsystem)
    .filter(([, actions]) => actions.length > 0)
    .map(([type, actions]): Contribution => {
      const what: Omit<Scope, 'filters'> = type
        ? { kinds: ['resource'], typefilter: type }
        : { kinds: ['subsystem', 'filter'] };
      return {
        id: `${id}/${type || 'subsystem'}`,
        pluginId,
        source: { file: '', line: 0 },
        scope: { ...what, subsystemconfigurationid: id, filters: [] },
        menus: [],
        actions: actions.map((action) => declare(actionKey(id, type, action), action)),
      };
    });
  return { adapters, canLocate: !!subsystem.locate, contributions };
}
