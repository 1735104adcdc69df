import type { ConfigurationDeclaration } from '../manifest/model';
import type { Contribution } from '../menus/model';

export const CORE_PLUGIN_ID = 'yonder.core';
/** Followed by the id of a filter type, it is the id of the action that makes such a filter. */
export const NEW_FILTER = 'yonder.newFilter.';

// The menu engine compiles a contribution once, so each must stay the same object.
const made = new WeakMap<ConfigurationDeclaration, Contribution>();

/** New > …, with one action for each of the configuration's filter types. */
export function newFilterContribution(configuration: ConfigurationDeclaration): Contribution {
  const contribution = made.get(configuration) ?? {
    id: `${CORE_PLUGIN_ID}.newFilter.${configuration.id}`,
    pluginId: CORE_PLUGIN_ID,
    source: { file: '', line: 0 },
    scope: { kinds: ['subsystem', 'pool', 'filter'], subsystemconfigurationid: configuration.id, filters: [] },
    menus: [],
    actions: configuration.filterTypes.map(({ id, name, icon = 'filter' }) => ({
      id: NEW_FILTER + id,
      key: `${NEW_FILTER}${id}/${configuration.id}`,
      label: `${name}…`,
      icon,
      tooltip: 'Choose what the tree shows here. On a filter, the new one is nested in it.',
      menubarPath: 'menu.new/group.new',
      enablesFor: '1',
      helpContextId: 'filters',
      class: 'newFilter',
    })),
  };
  made.set(configuration, contribution);
  return contribution;
}
