import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { PluginState } from '../../app/api/types/actions';
import type { Json } from '../../app/api/types/common';
import { YonderError } from '../../app/errors';
import { readConvenienceFile, writeConvenienceFile } from '../window/convenience-file';

const VERSION = 1;
const MOST_CHARACTERS = 262_144;

/** A file for each key, so that two processes never undo each other's work. */
export function pluginState(dataFolder: string): PluginState {
  const fileOf = (key: string): string =>
    join(dataFolder, 'plugin-state', `${createHash('sha256').update(String(key)).digest('hex').slice(0, 32)}.json`);
  return {
    get: async (key) => ((await readConvenienceFile(fileOf(key), VERSION)) as { value?: Json } | undefined)?.value,
    async set(key, value) {
      if (JSON.stringify({ key, value }).length > MOST_CHARACTERS)
        throw new YonderError('invalid', 'A plug-in can remember at most 262,144 characters of JSON under one key.');
      await writeConvenienceFile(fileOf(key), VERSION, { key, value });
    },
  };
}
