import { expect, test } from 'vitest';
import { fitInto } from './bounds';
import { menuTemplate } from './menu-template';

const entry = (key, trail, label, more = {}) => ({ key, trail, label, enabled: true, separatorBefore: false, ...more });
const ENTRIES = [
  entry('yonder.openSettings', ['File'], 'Settings', { accelerator: 'Mod+,' }),
  entry('a', ['Selection', 'R&D'], 'Up', { accelerator: 'Alt+ArrowUp' }),
  entry('b', ['Selection', 'R&D'], 'More', { accelerator: 'Mod++' }),
];
const namesOf = (items) => items.flatMap(({ label, role }) => label ?? role ?? []);

test('submenus nest, keys are shown but left to the page, and a click chooses', () => {
  const chosen = [];
  const [, , selection] = menuTemplate(ENTRIES, (key) => chosen.push(key), false);
  const [{ label, submenu }] = selection.submenu;
  expect(label).toBe('R&&D');
  expect(submenu).toMatchObject([
    { accelerator: 'Alt+Up', registerAccelerator: false },
    { accelerator: 'CmdOrCtrl+Plus' },
  ]);
  submenu[0].click({}, {}, { triggeredByAccelerator: true });
  submenu[1].click({}, {}, {});
  expect(chosen).toEqual(['b']);
});

test("on macOS, Settings and Quit are in the application's menu", () => {
  const menus = menuTemplate(ENTRIES, () => {}, true);
  expect(namesOf(menus).join()).toBe('Yonder,File,Edit,Selection,View,Go,Tools,windowMenu,Help');
  expect(namesOf(menus[0].submenu).join()).toBe('Settings,services,hide,hideOthers,unhide,Quit Yonder');
  expect(namesOf(menus[1].submenu)).not.toContain('Settings');
});

test('a window from a screen that is gone comes into view', () => {
  const area = { x: 0, y: 30, width: 1440, height: 870 };
  expect(fitInto({ x: 3000, y: -200, width: 900, height: 1400 }, area)).toEqual({
    x: 540,
    y: 30,
    width: 900,
    height: 870,
  });
});
