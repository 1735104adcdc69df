import { join } from 'node:path';
import { writeTree } from '../hosts/scratch';
import { ROOT, type User } from './user';

export const EXAMPLES = ['one', 'two', 'three', 'four', 'five'].map((name) =>
  join(ROOT, 'main/plugins/fixtures/examples', name),
);

/** Writes a plug-in into the user's own plug-in folder, and returns its folder. */
export function installPlugin(
  user: User,
  manifest: { id: string; [key: string]: unknown },
  files: Record<string, string> = {},
): string {
  return writeTree(join(user.data, 'plugins', manifest.id), {
    'plugin.json': JSON.stringify(manifest, undefined, 2),
    ...files,
  });
}
