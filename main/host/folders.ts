import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where profiles, settings and the user's plug-ins are kept. */
export function dataFolder(): string {
  const { YONDER_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (YONDER_HOME) return resolve(YONDER_HOME);
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Yonder');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Yonder');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'yonder');
}

/** Electron's own files and caches. */
export function electronFolder(): string {
  return join(dataFolder(), 'electron');
}

/** A path in the built product. Every bundle that calls this lies one folder below `dist`. */
export function distPath(...names: string[]): string {
  return join(__dirname, '..', ...names);
}
