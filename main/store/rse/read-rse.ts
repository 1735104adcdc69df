import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Cancellable } from '../../../app/api/types/common';
import { messageOf, YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { decodeProperties } from '../../../app/text/properties';
import { describeFileError, readSmallFile } from '../../plugins/plugin-folder';
import { Interpreter } from './interpret';
import { locate } from './locate';
import { NodeReader } from './nodes';
import type { Omission, RseProfile, RseSource } from './source';
import { folderStorage, MAX_FILE_SIZE } from './storage';

async function readPreferences(file: string | undefined, omissions: Omission[]): Promise<Map<string, string>> {
  try {
    return file ? decodeProperties(await readSmallFile(file, file, MAX_FILE_SIZE), file) : new Map();
  } catch (error) {
    omissions.push({ kind: 'setting', name: 'user ids', reason: messageOf(error) });
    return new Map();
  }
}

async function readProfiles(reader: NodeReader, folders: string[], preferencesFile?: string): Promise<RseSource> {
  const { omissions } = reader;
  const profiles: RseProfile[] = [];
  const interpreter = new Interpreter(await readPreferences(preferencesFile, omissions), omissions);
  for (const folder of folders) {
    const node = await reader.read(folder);
    if (node?.type === 'profile') profiles.push(await interpreter.profile(node));
    else if (node) omissions.push({ kind: 'profile', name: folder, reason: `${quoted(folder)} is not a profile.` });
  }
  if (profiles.length > 0) return { profiles, omissions };
  throw new YonderError('invalid', `No profile of RSE can be read: ${omissions.at(-1)?.reason}`);
}

/** Reads a workspace, a folder on the way down to one of its profiles, or an exported connection. */
export async function readRse(givenPath: string, { signal }: Cancellable = {}): Promise<RseSource> {
  const path = resolve(givenPath);
  const stats = await stat(path).catch((error: unknown) => {
    throw describeFileError(error, path);
  });
  if (stats.isDirectory()) {
    const { root, profiles, preferences } = await locate(path);
    return readProfiles(new NodeReader(folderStorage(root), signal), profiles, preferences);
  }
  if (!stats.isFile()) throw new YonderError('invalid', `${quoted(path)} is neither a folder nor a plain file.`);
  const { zipStorage } = await import('./zip');
  const source = await readProfiles(new NodeReader(await zipStorage(path, signal), signal), ['DOM']);
  return { ...source, profiles: source.profiles.map((profile) => ({ ...profile, isDefault: true, active: true })) };
}
