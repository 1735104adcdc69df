import { existsSync } from 'node:fs';
import type { PluginOffer } from '../../../app/contract/plugin-repositories';
import { hasCode, messageOf, YonderError } from '../../../app/errors';
import { formatOf } from '../../../app/files/archives';
import { compareNames } from '../../../app/text/natural-order';
import { printable, quoted } from '../../../app/text/printable';
import {
  type Installation,
  type InstallRequest,
  installFrom,
  installRelease,
  uninstall,
} from '../../plugin-repositories/install';
import { findInstalled, listInstalled } from '../../plugin-repositories/installed';
import { addRepository, knownRepositories, removeRepository } from '../../plugin-repositories/known';
import { publish } from '../../plugin-repositories/publish';
import { findRelease, offersOf, openRepository, type Repository } from '../../plugin-repositories/repository';
import { compareVersions } from '../../plugin-repositories/versions';
import type { CliRequest } from '../context';
import { allNamed } from '../lookup';
import { columns } from '../terminal';
import { answerForm, describe } from '../terminal-form';

function approving(request: CliRequest, yes = false): InstallRequest {
  return {
    ...request,
    async approve(question) {
      if (yes) process.stderr.write(`${describe(question).join('\n')}\n`);
      const answers = { yes, values: new Map<string, string>(), offered: new Set<string>(), asksOnce: true };
      return (await answerForm(question, answers, request.signal)) !== undefined;
    },
  };
}

function told({ id, version, previous }: Installation): string {
  return `Installed ${id} ${version}${previous === undefined ? '' : ` in place of ${previous}`}.`;
}

async function openAll(request: CliRequest, from: string | undefined): Promise<Repository[]> {
  const locations = from === undefined ? await knownRepositories(request) : [from];
  if (locations.length === 0)
    throw new YonderError('not-found', 'There is no repository: give --from, or use "yonder plugin repository add".');
  const repositories: Repository[] = [];
  for (const location of locations) repositories.push(await openRepository(request, location));
  return repositories;
}

export async function publishFolders(
  request: CliRequest,
  folders: string[],
  { to, category }: { to: string; category?: string[] },
): Promise<void> {
  const publication = await publish(request, folders, to, category);
  const lines = publication.plugins.map(({ id, version, added }) =>
    added ? `Published ${id} ${version} to ${publication.repository}.` : `${id} ${version} is already there.`,
  );
  request.client.print(publication, lines);
}

export async function listOffers(request: CliRequest, options: { from?: string; category?: string }): Promise<void> {
  const wanted = options.category?.toLowerCase();
  const all: PluginOffer[] = [];
  for (const repository of await openAll(request, options.from)) all.push(...(await offersOf(request, repository)));
  const offers = all
    .filter(({ categories }) => wanted === undefined || categories.some((name) => name.toLowerCase() === wanted))
    .sort((a, b) => compareNames(a.categories.join(), b.categories.join()));
  const rows = offers.map(({ categories, id, version, name, state }) => [
    categories.join(', '),
    id,
    version,
    name,
    state,
  ]);
  request.client.print(offers, columns(rows));
}

async function installNamed(request: CliRequest, typed: string, from?: string, yes?: boolean): Promise<Installation> {
  const [id = '', version] = typed.split(/@(.*)/s);
  // Another repository must not take over an installed id unasked.
  const origin = from ?? (await findInstalled(request.host.options.dataFolder, id))?.repository;
  const repositories = await openAll(request, origin);
  const [found, other] = repositories.flatMap((repository) => {
    const release = findRelease(repository, id, version);
    return release ? { repository, release } : [];
  });
  if (!found) {
    const where = repositories.map(({ place }) => quoted(place.location)).join(' or ');
    throw new YonderError('not-found', `There is no plug-in ${quoted(typed)} in ${where}.`);
  }
  if (other) {
    const both = [found, other].map(({ repository }) => quoted(repository.place.location)).join(' and ');
    throw new YonderError('conflict', `Both ${both} offer ${quoted(typed)}, so choose one with --from.`);
  }
  return installRelease(approving(request, yes), found.repository, found.release);
}

export async function install(
  request: CliRequest,
  typed: string,
  { from, yes }: { from?: string; yes?: boolean },
): Promise<void> {
  const isLocation = from === undefined && (/[/\\:]|^~?$/.test(typed) || formatOf(typed) || existsSync(typed));
  const done = await (isLocation
    ? installFrom(approving(request, yes), typed)
    : installNamed(request, typed, from, yes));
  request.client.print(done, [told(done)]);
}

/** One that fails does not keep the others from their updates. */
export async function update(request: CliRequest, id: string | undefined, { yes }: { yes?: boolean }): Promise<void> {
  const all = await listInstalled(request.host.options.dataFolder);
  const chosen = all.flatMap(({ repository, ...one }) =>
    repository && one.id === (id ?? one.id) ? { ...one, repository } : [],
  );
  if (id !== undefined && chosen.length === 0)
    throw new YonderError('not-found', `No plug-in ${quoted(id)} was installed from a repository.`);
  const done: Installation[] = [];
  const failures: string[] = [];
  for (const installed of chosen) {
    try {
      const repository = await openRepository(request, installed.repository);
      const release = findRelease(repository, installed.id);
      if (release && compareVersions(release.version, installed.pluginVersion) > 0)
        done.push(await installRelease(approving(request, yes), repository, release));
    } catch (error) {
      if (chosen.length === 1 || request.signal.aborted) throw error;
      if (!hasCode(error, 'cancelled')) failures.push(`${printable(installed.id)}: ${messageOf(error)}`);
    }
  }
  request.client.print(done, done.length + failures.length > 0 ? done.map(told) : ['Nothing was updated.']);
  if (failures.length > 0) throw new YonderError('failed', failures.join(' '));
}

export async function remove(request: CliRequest, typed: string): Promise<void> {
  const { plugins } = request.host.plugins.catalog;
  const named = plugins.some(({ id }) => id === typed) ? [] : allNamed(plugins, typed);
  const id = (named.length === 1 && named[0]?.id) || typed;
  await uninstall(request, id);
  request.client.print({ id }, [`Removed ${id}.`]);
}

export async function listRepositories(request: CliRequest): Promise<void> {
  const locations = await knownRepositories(request);
  request.client.print(
    locations.map((location) => ({ location })),
    locations,
  );
}

export async function changeRepositories(request: CliRequest, change: 'add' | 'rm', location: string): Promise<void> {
  await (change === 'add' ? addRepository : removeRepository)(request, location);
  await listRepositories(request);
}
