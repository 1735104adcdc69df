// The repositories that the user has added.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { hasCode, YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import type { HostRequest } from '../host/actions';
import { readSmallFile } from '../plugins/plugin-folder';
import { Claim } from '../store/claim';
import { parseStored } from './index-file';
import { findPlace } from './place';
import { openRepository } from './repository';

const LARGEST = 1024 * 1024;
const schema = z.object({ version: z.literal(1), repositories: z.array(z.string()) });

const fileOf = ({ host }: HostRequest): string => join(host.options.dataFolder, 'plugin-repositories.json');

export async function knownRepositories(request: HostRequest): Promise<string[]> {
  const file = fileOf(request);
  try {
    return parseStored(schema, await readSmallFile(file, file, LARGEST), file).repositories;
  } catch (error) {
    if (hasCode(error, 'not-found')) return [];
    throw error;
  }
}

async function change(request: HostRequest, edit: (known: string[]) => string[]): Promise<void> {
  await mkdir(request.host.options.dataFolder, { recursive: true, mode: 0o700 });
  const claim = await Claim.take(fileOf(request));
  try {
    const repositories = edit(await knownRepositories(request));
    await claim.commit(`${JSON.stringify({ version: 1, repositories }, undefined, 2)}\n`);
  } finally {
    await claim.release();
  }
}

/** Only one whose index can be read. */
export async function addRepository(request: HostRequest, typed: string): Promise<void> {
  const { place } = await openRepository(request, typed);
  await change(request, (known) => [...new Set([...known, place.location])]);
}

/** What was installed from it stays. */
export async function removeRepository(request: HostRequest, typed: string): Promise<void> {
  const known = await knownRepositories(request);
  const location = known.includes(typed) ? typed : (await findPlace(request, typed)).location;
  if (!known.includes(location)) throw new YonderError('not-found', `${quoted(location)} is no added repository.`);
  await change(request, (all) => all.filter((other) => other !== location));
}
