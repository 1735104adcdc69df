import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { bundleDefaults, parseBundleHeaders } from '../../app/manifest/bundle-headers';
import { withoutRepeatedIds } from '../../app/manifest/contribution-ids';
import type { Manifest, Problem } from '../../app/manifest/model';
import { readJsonManifest } from '../../app/manifest/read-json';
import type { ManifestReading } from '../../app/manifest/read-manifest';
import type { Surroundings } from '../../app/manifest/reading';
import { MAX_MANIFEST_SIZE } from '../../app/manifest/tree';
import { decodeText } from '../../app/text/decode';
import { quoted } from '../../app/text/printable';
import { decodeProperties } from '../../app/text/properties';
import { inlineIcons } from './inline-icons';
import { describeFileError, readInside, readSmallFile } from './plugin-folder';

export interface PluginReading {
  /** Absolute, as is `manifestFile`. */
  folder: string;
  manifestFile: string;
  /** Absent if nothing of it can be used. */
  manifest?: Manifest;
  problems: Problem[];
  /** Of what could be read. `contributions` leaves out Eclipse's viewer contributions; `actions` has theirs too. */
  counts: { contributions: number; actions: number };
}

function findName(names: string[], wanted: string): string | undefined {
  return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === wanted);
}

async function listFolder(folder: string): Promise<string[]> {
  try {
    return await readdir(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOTDIR') throw describeFileError(error, folder);
    throw new YonderError(
      'not-a-folder',
      `${quoted(folder)} is not a folder. Name the folder that holds the manifest.`,
    );
  }
}

async function readSurroundings(folder: string, names: string[], problems: Problem[]): Promise<Surroundings> {
  async function readOptional(
    name: string,
    parse: (bytes: Buffer, name: string, warn: (message: string) => void) => Map<string, string>,
  ): Promise<Map<string, string>> {
    const warn = (message: string): void => {
      problems.push({ file: join(folder, name), line: 1, severity: 'warning', message });
    };
    try {
      return parse(await readInside(folder, name, MAX_MANIFEST_SIZE), name, warn);
    } catch (error) {
      if (!hasCode(error, 'not-found')) warn(messageOf(error));
      return new Map();
    }
  }
  const headers = names.includes('META-INF')
    ? await readOptional('META-INF/MANIFEST.MF', (bytes) =>
        parseBundleHeaders(decodeText(bytes, 'MANIFEST.MF', 'latin1')),
      )
    : new Map<string, string>();
  const localization = headers.get('bundle-localization');
  const stringsFile = localization ? `${localization}.properties` : findName(names, 'plugin.properties');
  const strings = stringsFile ? await readOptional(stringsFile, decodeProperties) : new Map();
  const defaults = bundleDefaults(headers, strings);
  return { strings, defaults: { ...defaults, id: defaults.id ?? basename(folder) } };
}

/** By its declaration, if that names an encoding other than Unicode's. */
function decodeXml(bytes: Buffer, name: string): string {
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  try {
    return decodeText(bytes, name, declared && !/^utf/i.test(declared) ? declared : undefined);
  } catch (cause) {
    if (cause instanceof YonderError) throw cause;
    throw new YonderError('invalid', `${name} is in the unknown encoding ${quoted(declared ?? '')}. Save it as UTF-8.`);
  }
}

async function readManifestFile(file: string, surroundings: Surroundings): Promise<ManifestReading> {
  const name = basename(file);
  const bytes = await readSmallFile(file, name, MAX_MANIFEST_SIZE);
  if (/\.json$/i.test(name)) return readJsonManifest(decodeText(bytes, name), file, surroundings);
  const { readXmlManifest } = await import('../../app/manifest/read-xml');
  return readXmlManifest(decodeXml(bytes, name), file, surroundings);
}

export async function hasEntryFile(folder: string, main: string): Promise<boolean> {
  const found = await Promise.all([main, `${main}.js`].map((name) => stat(join(folder, name)).catch(() => undefined)));
  return found.some((stats) => stats?.isFile());
}

async function fill(plugin: PluginReading): Promise<void> {
  const { folder, problems } = plugin;
  const names = await listFolder(folder);
  const [chosen, other] = ['plugin.json', 'plugin.xml'].flatMap((name) => findName(names, name) ?? []);
  if (!chosen) throw new YonderError('not-found', `${quoted(folder)} has neither plugin.json nor plugin.xml.`);
  plugin.manifestFile = join(folder, chosen);
  const warn = (line: number, message: string): void => {
    problems.push({ file: plugin.manifestFile, line, severity: 'warning', message });
  };
  if (other) warn(1, `${other} is ignored, as there is also ${chosen}.`);

  const reading = await readManifestFile(plugin.manifestFile, await readSurroundings(folder, names, problems));
  problems.push(...reading.problems);
  const { manifest } = reading;
  if (!manifest) return;

  await inlineIcons(folder, reading.iconUses, warn);
  if (reading.codeUses.length > 0 && !(await hasEntryFile(folder, manifest.main))) {
    const cause = `has no ${quoted(manifest.main)}, where its code would be`;
    for (const { what, line, declaration } of reading.codeUses) {
      declaration.unavailable = `The plug-in ${quoted(manifest.name)} ${cause}.`;
      warn(line, `The ${what} can't be used: the plug-in ${cause}.`);
    }
  }
  plugin.manifest = { ...manifest, contributions: withoutRepeatedIds(manifest.contributions, warn) };
  plugin.counts = {
    contributions: manifest.contributions.filter(({ targetID }) => targetID === undefined).length,
    actions: manifest.contributions.reduce((sum, { actions }) => sum + actions.length, 0),
  };
}

/** Reads a plug-in's folder without running its code. Never rejects: what is wrong is in `problems`. */
export async function readPlugin(givenFolder: string): Promise<PluginReading> {
  const folder = resolve(givenFolder);
  const plugin: PluginReading = {
    folder,
    manifestFile: join(folder, 'plugin.json'),
    problems: [],
    counts: { contributions: 0, actions: 0 },
  };
  try {
    await fill(plugin);
  } catch (error) {
    plugin.problems.push({ file: plugin.manifestFile, line: 1, severity: 'error', message: messageOf(error) });
  }
  plugin.problems.sort((a, b) => a.line - b.line);
  return plugin;
}
