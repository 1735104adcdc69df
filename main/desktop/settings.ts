import { join } from 'node:path';
import { type Settings, settingsSchema } from '../../app/contract/desktop';
import { DEFAULT_SETTINGS } from '../../app/desktop/settings';
import { quoted } from '../../app/text/printable';
import { KeptFile, type Reading, type Stored } from './kept-file';

const FILE = 'settings.json';

/** One bad value does not cost the others. */
function interpret(stored: Stored): Reading<Settings> {
  const value: Stored = { ...DEFAULT_SETTINGS };
  const refused: string[] = [];
  for (const [name, schema] of Object.entries(settingsSchema.shape)) {
    const found = stored[name];
    const { success, data } = schema.safeParse(typeof found === 'string' ? found.trim().toLowerCase() : found);
    if (success) value[name] = data;
    else if (found !== undefined) refused.push(quoted(name));
  }
  const problem = `${FILE} has no valid value for ${refused.join(', ')}, so the default is used.`;
  return { value: value as Settings, problem: refused.length > 0 ? problem : undefined };
}

export function settingsIn(dataFolder: string): KeptFile<Settings> {
  return new KeptFile(join(dataFolder, FILE), interpret);
}
