import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import type { Question } from '../../app/api/types/ui';
import { cancelled, hasCode, messageOf, throwIfAborted, YonderError } from '../../app/errors';
import { formatOf, withoutArchiveEnding } from '../../app/files/archives';
import { baseName } from '../../app/files/paths';
import type { Manifest } from '../../app/manifest/model';
import { printable, quoted } from '../../app/text/printable';
import type { HostRequest } from '../host/actions';
import type { Host } from '../host/host';
import { hasEntryFile } from '../plugins/read-plugin';
import { type Contents, LARGEST_ARCHIVE, readArchive, readFolder, writeFolder } from './contents';
import type { Release } from './index-file';
import { contributionsOf, needsCode, readSoundPlugin, type SoundPlugin } from './inspect';
import { findInstalled, type Installed, writeReceipt } from './installed';
import { findPlace } from './place';
import { fetchRelease, type Repository } from './repository';
import { alone, isThere, pluginsFolder, swapIn, withSpareFolder } from './shelf';
import { apiRangeOf, assertFitsApi, compareVersions } from './versions';

export interface InstallRequest extends HostRequest {
  /** Nothing is installed, and none of its code runs, unless this gives true. */
  approve(question: Question): Promise<boolean>;
}

export interface Installation {
  id: string;
  name: string;
  version: string;
  /** The version that it replaced. */
  previous?: string;
  folder: string;
}

/** Gives the installed version that `id` would replace. Nothing else that has the id or the folder may go. */
async function predecessorOf(host: Host, id: string): Promise<Installed | undefined> {
  const { dataFolder } = host.options;
  const target = join(pluginsFolder(dataFolder), id);
  const rival = host.plugins.catalog.plugins.find((plugin) => plugin.id === id && plugin.folder !== target);
  if (rival) {
    const whose = rival.origin === 'user' ? `the plug-in in ${quoted(rival.folder ?? '')}` : 'a part of Yonder';
    throw new YonderError('exists', `The id ${quoted(id)} is taken by ${whose}.`);
  }
  const installed = await findInstalled(dataFolder, id);
  if (!installed && (await isThere(target)))
    throw new YonderError('exists', `${quoted(target)} was not installed by Yonder, so move it away first.`);
  return installed;
}

function questionOf(manifest: Manifest, source: string, old: Installed | undefined): Question {
  const { id, name, version, vendor, description } = manifest;
  const order = old && compareVersions(version, old.pluginVersion);
  const verb = order === undefined ? 'Install' : order > 0 ? 'Update' : order < 0 ? 'Downgrade' : 'Reinstall';
  const about = {
    'Plug-in': id,
    Version: old && order !== 0 ? `${version}, in place of ${old.pluginVersion}` : version,
    'Says it is by': vendor,
    Description: description,
    From: source,
    'Was from': old?.repository === source ? undefined : old?.repository,
  };
  return {
    title: `${verb} ${quoted(name)}?`,
    message: 'Its code runs with your rights, here and on your hosts. Install only what you trust.',
    facts: [
      ...Object.entries(about).flatMap(([label, value]) => (value ? { label, value } : [])),
      ...contributionsOf(manifest),
    ],
    submitLabel: verb,
  };
}

/** An update must load before the version that works is given up. */
async function tryOut({ host, signal }: HostRequest, plugin: SoundPlugin, old: Installed): Promise<void> {
  const { name, version, main } = plugin.manifest;
  try {
    if (await hasEntryFile(plugin.folder, main)) await host.plugins.tryCode(plugin, signal);
    else if (needsCode(plugin.manifest)) throw new YonderError('not-found', `it has no ${quoted(main)}`);
  } catch (cause) {
    if (hasCode(cause, 'cancelled')) throw cause;
    const [why = ''] = messageOf(cause).split('\n');
    const what = `${quoted(name)} stays at ${printable(old.pluginVersion)}, as ${version} can't be loaded`;
    throw new YonderError('plugin', `${what}: ${printable(why).replace(/\.?$/, '.')}`, { cause });
  }
}

function install(request: InstallRequest, contents: Contents, source: string, listed?: Release): Promise<Installation> {
  const { host, signal } = request;
  const { dataFolder } = host.options;
  return withSpareFolder(dataFolder, async (spare) => {
    const plugin = await readSoundPlugin(await writeFolder(contents, spare), source, host.plugins);
    const { id, name, version } = plugin.manifest;
    if (listed && (listed.id !== id || listed.version !== version)) {
      const stated = `${quoted(listed.id)} ${listed.version}`;
      throw new YonderError('invalid', `The archive of ${stated} in ${quoted(source)} holds ${quoted(id)} ${version}.`);
    }
    assertFitsApi(name, apiRangeOf(plugin.manifest));
    const old = await predecessorOf(host, id);
    if (!(await request.approve(questionOf(plugin.manifest, source, old)))) throw cancelled();
    if (old) await tryOut(request, plugin, old);
    await writeReceipt(plugin.folder, { id, pluginVersion: version, repository: listed && source });
    throwIfAborted(signal);
    await alone(dataFolder, async () => {
      await predecessorOf(host, id);
      await swapIn(dataFolder, id, plugin.folder);
    });
    if (host.plugins.catalog.plugins.some((known) => known.id === id)) await host.reloadPlugins(id);
    else await host.plugins.rescan();
    return { id, name, version, previous: old?.pluginVersion, folder: join(pluginsFolder(dataFolder), id) };
  });
}

export async function installRelease(
  request: InstallRequest,
  from: Repository,
  release: Release,
): Promise<Installation> {
  assertFitsApi(release.name, release.apiVersion);
  await predecessorOf(request.host, release.id);
  return install(request, await fetchRelease(from, release, request.signal), from.place.location, release);
}

/** Installs a copy of one folder or archive. */
export async function installFrom(request: InstallRequest, typed: string): Promise<Installation> {
  const { signal } = request;
  const { files, path, location, read } = await findPlace(request, typed);
  if (files && (await files.stat(path, { signal })).type === 'folder')
    return install(request, await readFolder(files, path, signal), location);
  if (!formatOf(path))
    throw new YonderError('invalid', `${quoted(location)} is neither a folder nor a zip, jar or tar archive.`);
  const name = withoutArchiveEnding(baseName(path));
  return install(request, await readArchive(await read([], LARGEST_ARCHIVE), location, name, signal), location);
}

/** Deletes an installed plug-in. A folder that the user added is only forgotten. */
export async function uninstall({ host }: HostRequest, id: string): Promise<void> {
  const { dataFolder } = host.options;
  const installed = await findInstalled(dataFolder, id);
  const plugin = host.plugins.catalog.plugins.find((known) => known.id === id);
  if (installed) {
    await withSpareFolder(dataFolder, (spare) => alone(dataFolder, () => rename(installed.folder, join(spare, id))));
    await host.plugins.rescan();
  } else if (!plugin) {
    throw new YonderError('not-found', `There is no plug-in ${quoted(id)}.`);
  } else if (plugin.origin !== 'user') {
    throw new YonderError('denied', `${quoted(plugin.name)} is a part of Yonder, and can't be removed.`);
  } else if (!host.store.workspace.preferences.pluginFolders.includes(plugin.folder ?? '')) {
    throw new YonderError(
      'denied',
      `${quoted(plugin.folder ?? '')} was not installed by Yonder, so delete it yourself.`,
    );
  }
  await host.edit((_editor, { preferences }) => {
    preferences.disabledPlugins = preferences.disabledPlugins.filter((other) => other !== id);
    if (!installed) preferences.pluginFolders = preferences.pluginFolders.filter((other) => other !== plugin?.folder);
  });
}
