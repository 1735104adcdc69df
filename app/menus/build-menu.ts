import { Evaluation } from './evaluation';
import { Layout, type MenuLayout, type Place, STANDARD_MENUS } from './layout';
import { assignMnemonics } from './mnemonics';
import type { ActionDeclaration, ActionItem, Contribution, MenuEnvironment, MenuItem, Subject } from './model';

/** What each menu holds, by group, before empty submenus are left out. */
type Contents = Map<MenuLayout, Map<string, (ActionItem | MenuLayout)[]>>;

function add(contents: Contents, { menu, group }: Place, entry: ActionItem | MenuLayout): void {
  let groups = contents.get(menu);
  if (!groups) {
    groups = new Map();
    contents.set(menu, groups);
  }
  const entries = groups.get(group);
  if (entries) entries.push(entry);
  else groups.set(group, [entry]);
}

function actionItem(
  action: ActionDeclaration,
  pluginId: string,
  group: string,
  enabled: boolean,
  { toggles }: MenuEnvironment,
): ActionItem {
  const { id, key, label, icon, accelerator, helpContextId, state } = action;
  const item: ActionItem = { id, key, pluginId, label, group, enabled, separatorBefore: false };
  const tooltip = action.unavailable ?? action.tooltip;
  if (icon !== undefined) item.icon = icon;
  if (tooltip !== undefined) item.tooltip = tooltip;
  if (accelerator !== undefined) item.accelerator = accelerator;
  if (helpContextId !== undefined) item.helpContextId = helpContextId;
  if (state !== undefined) item.checked = Object.hasOwn(toggles, id) ? toggles[id] : state;
  return item;
}

function submenuItem(menu: MenuLayout, group: string, contents: Contents): MenuItem | undefined {
  const items = itemsOf(menu, contents);
  if (items.length === 0 || !menu.declaration) return undefined;
  const { id, label, icon } = menu.declaration;
  return { id, label, group, enabled: true, separatorBefore: false, items, ...(icon !== undefined && { icon }) };
}

function itemsOf(menu: MenuLayout, contents: Contents): MenuItem[] {
  const items: MenuItem[] = [];
  const groups = contents.get(menu);
  if (!groups) return items;
  let lastSection: number | undefined;
  for (const [group, section] of menu.groups) {
    for (const entry of groups.get(group) ?? []) {
      const item = 'groups' in entry ? submenuItem(entry, group, contents) : entry;
      if (!item) continue;
      item.separatorBefore = items.length > 0 && section !== lastSection;
      lastSection = section;
      items.push(item);
    }
  }
  assignMnemonics(items);
  return items;
}

/** The popup menu of a selection. Rules are compiled once for each contribution, which must not change afterwards. */
export function buildMenu(
  contributions: readonly Contribution[],
  selection: readonly Subject[],
  environment: MenuEnvironment,
): MenuItem[] {
  const evaluation = new Evaluation(selection, environment);
  const shown: Contribution[] = [];
  const hidden: Contribution[] = [];
  for (const contribution of contributions)
    (evaluation.whatHides(contribution.scope) ? hidden : shown).push(contribution);

  // A hidden contribution still lends its submenus to the actions of others.
  const layout = new Layout([...shown, ...hidden]);
  const contents: Contents = new Map();
  const addSubmenus = (declarations: Contribution['menus']): void => {
    for (const declaration of declarations) {
      const menu = layout.submenus.get(declaration.id);
      if (menu?.declaration === declaration && menu.place) add(contents, menu.place, menu);
    }
  };

  addSubmenus(STANDARD_MENUS);
  for (const { pluginId, menus, actions } of shown) {
    addSubmenus(menus);
    for (const action of actions) {
      if (evaluation.whatHidesAction(action)) continue;
      const place = layout.resolve(action.menubarPath);
      add(contents, place, actionItem(action, pluginId, place.group, !evaluation.whatDisables(action), environment));
    }
  }
  for (const { menus } of hidden) addSubmenus(menus);
  return itemsOf(layout.root, contents);
}
