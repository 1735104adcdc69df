import type { ITheme } from '@xterm/xterm';
import { useLooks } from '../settings/looks';

const NAMES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'];
/** Eight colours, then their bright forms. */
const LIGHT =
  '1d2128 bb2424 17753a 8a5a00 1f5fd1 8b3fc4 0e7484 b4bac4 59616e d63a3a 1e8c47 a66f00 3b78e7 a457dd 148ba0 e6e9ee';
const DARK =
  '2b2f37 f2736d 55c27d dfae4e 6ba1f7 bf8ff0 4fc1d1 c6cbd4 7c8594 ff8f8a 7ee0a1 f3cd78 93bdff d3b0ff 7bdbe8 ffffff';

export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function currentTheme(): ITheme {
  const { isDark } = useLooks.getState();
  const keys = [...NAMES.map((name) => name.toLowerCase()), ...NAMES.map((name) => `bright${name}`)];
  const colours = (isDark ? DARK : LIGHT).split(' ');
  return {
    ...Object.fromEntries(keys.map((key, index) => [key, `#${colours[index]}`])),
    background: themeColour('surface'),
    foreground: themeColour('text'),
    cursor: themeColour('text'),
    cursorAccent: themeColour('surface'),
    selectionBackground: isDark ? '#2c4f8a' : '#bcd3fb',
  };
}
