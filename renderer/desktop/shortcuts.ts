// The sheet's rows come from the objects that the keys are matched against.

import { STANDARD_MENUS } from '../../app/menus/layout';
import type { Explorer } from '../../app/tree/explorer';
import { CORE_PLUGIN_ID } from '../../app/tree/filter-actions';
import { contributionsOf } from '../../app/tree/menu';
import { COMPARE_KEYS } from '../compare/keys';
import { EDITOR_KEYS } from '../editor/keys';
import { type Binding, keysFor } from '../menu/bindings';
import { actionOffers } from '../menu/offers';
import { windowCommands } from '../menu/run';
import { SCRATCHPAD_KEYS } from '../scratchpad/keys';
import { SWITCH_KEYS } from '../search/keys';
import { TABLE_KEYS } from '../table/keys';
import { PASTE, TERMINAL_KEYS } from '../terminal/bindings';
import { VIEWER_KEYS } from '../viewer/keys';

export interface Section {
  title: string;
  bindings: Binding[];
}

function bindingOf(trail: (string | undefined)[], accelerator: string | undefined): Binding {
  return { label: trail.filter(Boolean).join(' › ').replace(/…$/, ''), keys: keysFor(accelerator) };
}

/** Also those that the present selection lacks. */
function selectionBindings(explorer: Explorer, ofWindow: Set<string>): Binding[] {
  const contributions = contributionsOf(explorer);
  const menus = [...STANDARD_MENUS, ...contributions.flatMap((contribution) => contribution.menus)];
  const menuLabel = (id?: string): string | undefined => menus.find((menu) => menu.id === id)?.label;
  return contributions
    .flatMap(({ actions }) => actions.filter(({ id }) => !ofWindow.has(id)))
    .map(({ label, accelerator, menubarPath = '' }) =>
      bindingOf([menuLabel(menubarPath.split('/').at(-2)), label], accelerator),
    );
}

function distinct(bindings: Binding[]): Binding[] {
  const bound = bindings.filter(({ keys }) => keys.length > 0);
  return [...new Map(bound.map((binding) => [binding.label.replace(/…$/, '') + binding.keys, binding])).values()];
}

export function shortcutSections(explorer: Explorer): Section[] {
  const offers = actionOffers(explorer, []);
  const isCore = ({ item }: (typeof offers)[number]): number => Number(item.pluginId === CORE_PLUGIN_ID);
  const anywhere = offers
    .sort((a, b) => isCore(b) - isCore(a))
    .map(({ trail, item }) => bindingOf([...trail, item.label], item.accelerator));
  return Object.entries({
    Anywhere: anywhere,
    'The window': windowCommands(),
    'On a selection': selectionBindings(explorer, new Set(offers.map(({ item }) => item.id))),
    'In a table': Object.values(TABLE_KEYS),
    'In an editor': Object.values(EDITOR_KEYS),
    'In the viewer': Object.values(VIEWER_KEYS),
    'In a terminal': [PASTE, ...Object.values(TERMINAL_KEYS)],
    'In Compare': Object.values(COMPARE_KEYS),
    'In Search': Object.values(SWITCH_KEYS),
    'In the Scratchpad': Object.values(SCRATCHPAD_KEYS),
  }).map(([title, bindings]) => ({ title, bindings: distinct(bindings) }));
}
