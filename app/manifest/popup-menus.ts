import { normalizeAccelerator } from '../menus/accelerators';
import { parseEnablesFor } from '../menus/enables-for';
import { splitList } from '../menus/lists';
import type { ActionDeclaration, Contribution, MenuDeclaration } from '../menus/model';
import { quoted } from '../text/printable';
import { entry, listOf } from './entry';
import { both, expression } from './expression';
import { alsoCalled, flag, prose, refined, required, strings, text } from './fields';
import { splitLabel } from './labels';
import type { Reading } from './reading';
import { buildScope, SCOPE_FIELDS } from './scope';
import { Refusal } from './tree';

export const ICON = text("The name of a built-in icon, or the path of an image in the plug-in's folder.");

const MENU = entry(
  'submenu',
  {
    id: required(text('What paths call it. Submenus with one id are one submenu.')),
    label: required(prose('Its text in the menu.')),
    path: text('Where it goes: GROUP, or SUBMENU/GROUP. The default is additions.'),
    icon: ICON,
    separators: alsoCalled(strings('The names of its groups, in order.', 'name'), 'separator', 'groupMarker'),
  },
  (menu, line, reading): MenuDeclaration =>
    reading.track('submenu', line, {
      ...menu,
      label: splitLabel(menu.label).label,
      separators: menu.separators.flatMap(splitList),
    }),
);

function claimKey(id: string, line: number, reading: Reading): string {
  const lines = reading.actionLines.get(id) ?? [];
  reading.actionLines.set(id, lines);
  if (lines.push(line) === 1) return `${reading.pluginId}/${id}`;
  reading.warn(line, `The action id ${quoted(id)} is already used on line ${lines[0]}. Both actions show.`);
  return `${reading.pluginId}/${lines.length}/${id}`;
}

const ACTION = entry(
  'action',
  {
    id: required(text('What `yonder run` calls it.')),
    label: required(prose('Its text in the menu. Mnemonics are assigned for you.')),
    class: text("The export of the plug-in's entry file that runs it."),
    command: text('In place of class: a command line to run on the host, with variables such as ${resource_path}.'),
    icon: ICON,
    tooltip: prose('Shown in the status bar.'),
    menubarPath: text('Where it goes: GROUP, or SUBMENU/…/GROUP. The default is additions.'),
    enablesFor: refined(
      text('How many objects must be selected: *, !, ?, +, multiple, n or n+.', {
        type: ['string', 'integer'],
        pattern: '^([*!?+]|multiple|[0-9]+\\+?)$',
      }),
      '*, !, ?, +, multiple, a number, or a number and + as in 2+',
      (given) => parseEnablesFor(given) && given,
    ),
    enablement: expression('It is greyed out unless this holds for every selected object.'),
    state: flag('Makes it a toggle, and is its first state.'),
    style: text("Eclipse's way to make a toggle: toggle. Other styles are plain actions."),
    accelerator: refined(
      text('Its keys, such as Mod+Shift+K. Mod is Cmd on macOS and Ctrl elsewhere.'),
      'keys such as Ctrl+Shift+K',
      normalizeAccelerator,
    ),
    helpContextId: text("F1 opens help/ID.md in the plug-in's folder."),
    promptFirst: flag('Show the command, filled in, for the user to change before it runs.'),
    invokeOnce: flag('Run one command for the whole selection, not one for each object.'),
    refreshAfter: flag("List the selection's folders again after the command."),
  },
  ({ style, ...given }, line, reading): ActionDeclaration => {
    if (given.class !== undefined && given.command !== undefined) {
      throw new Refusal(line, 'An action has either "class" or "command", not both.');
    }
    const { label, accelerator } = splitLabel(given.label);
    const action: ActionDeclaration = { ...given, label, key: claimKey(given.id, line, reading), line };
    if (accelerator) action.accelerator ??= accelerator;
    if (style?.toLowerCase() === 'toggle') action.state ??= false;
    if (given.class === undefined && given.command === undefined) {
      action.unavailable = 'This action has neither a class nor a command.';
      reading.warn(line, `The action ${quoted(given.id)} has neither "class" nor "command", so it is greyed out.`);
    }
    return reading.track('action', line, action);
  },
  ['overrideActionId', 'definitionId', 'hoverIcon', 'disabledIcon'],
);

const RSE_VIEW = /^org\.eclipse\.rse\.ui\.view\.system(Table)?View/i;

export const CONTRIBUTION = entry(
  'contribution',
  {
    id: required(text('Unique over all plug-ins.')),
    ...SCOPE_FIELDS,
    targetID: text("The view of an Eclipse viewerContribution. Only RSE's own tree and table exist here."),
    enablement: expression('Added to the enablement of each of its actions.'),
    menus: alsoCalled(listOf(MENU, 'Its submenus.'), 'menu'),
    actions: alsoCalled(listOf(ACTION, 'Its actions, in order.'), 'action'),
  },
  (values, line, reading): Contribution => {
    const { id, targetID, enablement, menus, actions } = values;
    const scope = buildScope(values, line, reading, [targetID === undefined ? 'resource' : 'view']);
    if (targetID !== undefined && !RSE_VIEW.test(targetID)) {
      reading.warn(line, `Yonder has no view ${quoted(targetID)}, so the contribution ${quoted(id)} never shows.`);
      scope.kinds = [];
      scope.objectClass = targetID;
    }
    if (enablement) for (const action of actions) action.enablement = both(enablement, action.enablement);
    const source = { file: reading.file, line };
    return { id, pluginId: reading.pluginId, source, scope, menus, actions, ...(targetID && { targetID }) };
  },
  ['adaptable'],
);
