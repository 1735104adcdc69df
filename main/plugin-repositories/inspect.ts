import { relative } from 'node:path';
import type { Fact } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import type { Manifest } from '../../app/manifest/model';
import { printable, quoted } from '../../app/text/printable';
import { type PluginReading, readPlugin } from '../plugins/read-plugin';
import { checkPlugin, type PluginRegistry } from '../plugins/registry';
import { PLUGIN_ID } from './index-file';
import { VERSION } from './versions';

const MOST_NAMED = 12;

export type SoundPlugin = PluginReading & { manifest: Manifest };

/** Refuses what `plugin check` calls an error, and runs no code. `source` is where the folder came from. */
export async function readSoundPlugin(folder: string, source: string, beside?: PluginRegistry): Promise<SoundPlugin> {
  const [reading, { problems }] = await Promise.all([readPlugin(folder), checkPlugin(folder, beside)]);
  const { manifest } = reading;
  const error = problems.find(({ severity }) => severity === 'error');
  if (error || !manifest) {
    const at = error
      ? `${relative(folder, error.file)}:${error.line}: ${error.message.replaceAll(folder, source)}`
      : '';
    throw new YonderError('invalid', `${quoted(source)} has an error at ${printable(at)}`);
  }
  // The default id is a folder's name, which no reader has checked.
  if (!PLUGIN_ID.test(manifest.id))
    throw new YonderError('invalid', `${quoted(source)} needs an id of at most 128 letters, digits, dots and dashes.`);
  if (!VERSION.test(manifest.version))
    throw new YonderError('invalid', `${quoted(source)} needs a version like 1.0.0, not ${quoted(manifest.version)}.`);
  return { ...reading, manifest };
}

/** A line for each kind of thing that it adds. */
export function contributionsOf(manifest: Manifest): Fact[] {
  const actions = manifest.contributions.flatMap((contribution) => contribution.actions);
  const kinds: Record<string, string[]> = {
    Actions: actions.map(({ label }) => label),
    'Runs on hosts': actions.flatMap(({ command }) => command ?? []),
    'Property pages': manifest.propertyPages.map(({ name }) => name),
    Subsystems: manifest.configurations.map(({ name }) => name),
    'System types': manifest.systemTypes.map(({ name }) => name),
    Subcommands: manifest.cliCommands.map(({ id }) => `yonder ${id}`),
    'Build hooks': manifest.buildHooks.map(({ name }) => name),
    'Console listeners': manifest.consoleListeners.map(({ id }) => id),
    'Name validators': manifest.nameValidators.map(({ id }) => id),
    'Save validators': manifest.saveValidators.map(({ id }) => id),
    'Shared objects': manifest.sharedObjects.map(({ name }) => name),
    'Extension points': manifest.extensionPoints.map(({ id }) => id),
    Extends: manifest.extensions.map(({ point }) => point),
  };
  const facts = Object.entries(kinds).flatMap(([label, all]) => {
    const names = [...new Set(all)];
    const more = names.length > MOST_NAMED ? `, and ${names.length - MOST_NAMED} more` : '';
    return names.length > 0 ? { label, value: names.slice(0, MOST_NAMED).join(', ') + more } : [];
  });
  return facts.length > 0 ? facts : [{ label: 'Adds', value: 'Nothing' }];
}

export function needsCode(manifest: Manifest): boolean {
  const { contributions, propertyPages, configurations, sharedObjects, consoleListeners } = manifest;
  const declarations: { class?: string }[][] = [
    ...contributions.map(({ actions }) => actions),
    propertyPages,
    configurations,
    sharedObjects,
    consoleListeners,
    manifest.buildHooks,
    manifest.nameValidators,
    manifest.saveValidators,
    manifest.cliCommands,
  ];
  return declarations.flat().some((declaration) => declaration.class !== undefined);
}
