// Reading a repository.
import type { PluginOffer } from '../../app/contract/plugin-repositories';
import { hasCode, YonderError } from '../../app/errors';
import { sortedByName } from '../../app/text/natural-order';
import { quoted } from '../../app/text/printable';
import type { HostRequest } from '../host/actions';
import { type Contents, LARGEST_ARCHIVE, namesInside, readArchive } from './contents';
import { INDEX_NAME, type Index, LARGEST_INDEX, parseIndex, type Release, sha256Of } from './index-file';
import { listInstalled } from './installed';
import { findPlace, type Place } from './place';
import { compareVersions, fitsApi } from './versions';

export interface Repository {
  place: Place;
  index: Index;
}

/** Undefined if there is none. */
export async function readIndex(place: Place): Promise<Index | undefined> {
  try {
    return parseIndex(await place.read([INDEX_NAME], LARGEST_INDEX), `${place.location}/${INDEX_NAME}`);
  } catch (error) {
    if (hasCode(error, 'not-found')) return undefined;
    throw error;
  }
}

export async function openRepository(request: HostRequest, location: string): Promise<Repository> {
  const place = await findPlace(request, location);
  const index = await readIndex(place);
  if (index) return { place, index };
  throw new YonderError('not-found', `${quoted(place.location)} is no plug-in repository: it has no ${INDEX_NAME}.`);
}

/** For each id, the newest version that fits this Yonder, or else the newest. */
export function bestReleases({ plugins }: Index): Map<string, Release> {
  const best = new Map<string, Release>();
  const fits = ({ apiVersion }: Release): number => Number(fitsApi(apiVersion));
  for (const release of plugins) {
    const other = best.get(release.id);
    if (!other || (fits(release) - fits(other) || compareVersions(release.version, other.version)) > 0)
      best.set(release.id, release);
  }
  return best;
}

export function findRelease({ index }: Repository, id: string, version?: string): Release | undefined {
  if (version === undefined) return bestReleases(index).get(id);
  return index.plugins.find((release) => release.id === id && release.version === version);
}

export async function offersOf({ host }: HostRequest, { place, index }: Repository): Promise<PluginOffer[]> {
  const receipts = await listInstalled(host.options.dataFolder);
  const offers = [...bestReleases(index).values()].map((release): PluginOffer => {
    const { id, name, version, description, vendor, categories, apiVersion } = release;
    const receipt = receipts.find((one) => one.id === id);
    const installed = receipt?.pluginVersion ?? host.plugins.catalog.plugins.find((one) => one.id === id)?.version;
    const isNewer = receipt !== undefined && compareVersions(version, receipt.pluginVersion) > 0;
    const wanted = installed === undefined ? 'available' : isNewer ? 'update' : 'installed';
    const state = wanted === 'installed' || fitsApi(apiVersion) ? wanted : 'incompatible';
    const repository = place.location;
    return { id, name, version, description, vendor, categories, apiVersion, repository, installed, state };
  });
  return sortedByName(offers);
}

/** Nothing is unpacked before the checksum is known to be right. */
export async function fetchRelease({ place }: Repository, release: Release, signal: AbortSignal): Promise<Contents> {
  const names = namesInside(release.file, `${place.location}/${INDEX_NAME}`);
  const source = [place.location, ...names].join('/');
  const archive = await place.read(names, LARGEST_ARCHIVE);
  if (sha256Of(archive) !== release.sha256)
    throw new YonderError('invalid', `${quoted(source)} does not have the SHA-256 checksum that the index states.`);
  return readArchive(archive, source, release.id, signal);
}
