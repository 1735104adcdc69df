// What the command and the dialog both take as typed text.
import type { PluginContext } from '../../../app/api';
import { quote, refusal } from '../../shared/refusal';
import type { Located } from '../folder';

export function variablesIn(pairs: string[]): Record<string, string> {
  const split = (pair: string): string[] => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw refusal('usage', `A variable is set as NAME=VALUE, not ${quote(pair)}.`);
    return [name.trim(), value];
  };
  return Object.fromEntries(pairs.map(split));
}

/** A last `/` stays, as it marks a folder that is not there yet. */
export async function locateTarget({ locate }: Pick<PluginContext, 'locate'>, location: string): Promise<Located> {
  const target = await locate(location);
  return /[\\/]$/.test(location) ? { ...target, path: target.path.replace(/\/?$/, '/') } : target;
}
