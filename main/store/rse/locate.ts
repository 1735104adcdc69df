import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { hasCode, YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { describeFileError } from '../../plugins/plugin-folder';

const PROFILE_FOLDER = /^PRF\./i;
const ROUTES = [
  ['.metadata', '.plugins', 'org.eclipse.rse.core', 'profiles'],
  ['RemoteSystemsConnections', 'dom.properties'],
];
const PREFERENCES = 'org.eclipse.rse.core.prefs';
const SETTINGS = `org.eclipse.core.runtime/.settings/${PREFERENCES}`;

export interface Location {
  /** The folder that holds the profiles' folders. */
  root: string;
  profiles: string[];
  /** The file with the user ids. */
  preferences?: string;
}

async function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((cause: unknown) => {
    const error = describeFileError(cause, folder);
    if (hasCode(error, 'not-found')) return [];
    throw error;
  });
}

async function locationOf(root: string, profiles: string[]): Promise<Location> {
  for (const route of [`../../${SETTINGS}`, `../../.metadata/.plugins/${SETTINGS}`, `../${PREFERENCES}`]) {
    const preferences = join(root, route);
    if (await stat(preferences).catch(() => undefined)) return { root, profiles, preferences };
  }
  return { root, profiles };
}

/** `folder` is a workspace, a folder on the way down to its profiles, or the folder of one profile. */
export async function locate(folder: string): Promise<Location> {
  const rests = ROUTES.flatMap((route) => route.map((_, start) => route.slice(start)));
  for (const root of [folder, ...rests.map((rest) => join(folder, ...rest))]) {
    const profiles = (await namesIn(root)).filter((name) => PROFILE_FOLDER.test(name)).sort();
    if (profiles.length > 0) return locationOf(root, profiles);
  }
  if ((await namesIn(folder)).includes('node.properties')) return locationOf(dirname(folder), [basename(folder)]);
  throw new YonderError(
    'not-found',
    `${quoted(folder)} holds no profiles of RSE. Choose an Eclipse workspace, its "profiles" folder, or an exported connection.`,
  );
}
