import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry } from '../../app/contract/desktop';
import { printable } from '../../app/text/printable';

const LINE: Item = { type: 'separator' };
const TEXT_ROLES = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;
const MENUS = ['File', 'Edit', 'Selection', 'View', 'Go', 'Tools', 'Help'];
/** macOS has these in the application's own menu. */
const OF_APPLICATION = ['yonder.about', 'yonder.openSettings'];

function toElectron(accelerator: string | undefined): string | undefined {
  if (!accelerator || !/^[!-~]+$/.test(accelerator)) return undefined;
  return accelerator
    .replace('Mod+', 'CmdOrCtrl+')
    .replace('Meta+', 'Super+')
    .replace('Arrow', '')
    .replace(/\+$/, 'Plus');
}

/** A single `&` would mark a mnemonic. */
const literal = (label: string): string => printable(label).replaceAll('&', '&&');

/** The page handles every key, as only it knows where the focus is. The menu just shows them. */
export function menuTemplate(entries: MenuEntry[], choose: (key: string) => void, isMac: boolean): Item[] {
  const itemOf = ({ key, label, enabled, checked, accelerator }: MenuEntry): Item => ({
    label: literal(label),
    enabled,
    type: checked === undefined ? 'normal' : 'checkbox',
    checked,
    accelerator: toElectron(accelerator),
    registerAccelerator: false,
    click: (_item, _window, event) => event?.triggeredByAccelerator || choose(key),
  });
  const itemsOf = (list: MenuEntry[], depth: number): Item[] =>
    list.flatMap((entry, index) => {
      const label = entry.trail[depth];
      const line = entry.separatorBefore && index > 0 ? [LINE] : [];
      if (label === undefined) return [...line, itemOf(entry)];
      const inside = list.filter(({ trail }) => trail[depth] === label);
      return inside[0] === entry ? [...line, { label: literal(label), submenu: itemsOf(inside, depth + 1) }] : [];
    });
  // An editor keeps its own history. On macOS the roles stay, as they are what makes the keys work in a text field.
  const ofRole = (role: string): MenuEntry | undefined => entries.find(({ key }) => key === `editor.${role}`);
  const editing = TEXT_ROLES.map((role): Item => {
    const entry = !isMac && ofRole(role);
    return entry ? itemOf(entry) : { role, registerAccelerator: false };
  });
  const moved = entries.filter(({ key }) => isMac && OF_APPLICATION.includes(key));
  // Quit must work when the page does not answer.
  const quit: Item = {
    role: 'quit',
    label: isMac ? 'Quit Yonder' : 'Quit',
    accelerator: 'CmdOrCtrl+Q',
    registerAccelerator: false,
  };
  const menus = MENUS.flatMap((name): Item[] => {
    const own = itemsOf(
      entries.filter((entry) => entry.trail[0] === name && ![...moved, ...TEXT_ROLES.map(ofRole)].includes(entry)),
      1,
    );
    if (name === 'File' && !isMac) own.push(LINE, quit);
    if (name === 'Edit') own.unshift(...editing, LINE);
    const submenu =
      own.length > 0 ? own : [{ label: name === 'Selection' ? 'Nothing Is Selected' : 'Starting…', enabled: false }];
    const menu = { label: isMac ? name : `&${name}`, submenu };
    return isMac && name === 'Help' ? [{ role: 'windowMenu' }, { ...menu, role: 'help' }] : [menu];
  });
  if (!isMac) return menus;
  const system = (['services', 'hide', 'hideOthers', 'unhide'] as const).map((role) => ({ role }));
  return [{ label: 'Yonder', submenu: [...moved.map(itemOf), LINE, ...system, LINE, quit] }, ...menus];
}
