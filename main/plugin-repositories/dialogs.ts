// The window's ways to add a repository, and to install and remove.
import type { Arguments } from '../../app/contract/calls';
import { YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import { printable, quoted } from '../../app/text/printable';
import type { HostRequest } from '../host/actions';
import { type Installation, type InstallRequest, installFrom, installRelease, uninstall } from './install';
import { addRepository } from './known';
import { findRelease, openRepository } from './repository';

async function installAsking(
  call: HostRequest,
  work: (request: InstallRequest) => Promise<Installation>,
): Promise<void> {
  const { client, signal } = call;
  const { name, version } = await work({ ...call, approve: (question) => client.ui.confirm(question, { signal }) });
  await client.ui.message(`${quoted(name)} ${version} is installed.`);
}

export async function askForRepository(call: HostRequest): Promise<void> {
  const hint = 'A folder, CONNECTION:PATH or an https:// address.';
  await call.client.ui.form(
    {
      title: 'Add Repository',
      fields: [{ id: 'location', type: 'folder', label: 'Location', required: true, hint }],
      submitLabel: 'Add',
      submit: (values, { signal }) => addRepository({ ...call, signal }, textOf(values, 'location')),
    },
    { signal: call.signal },
  );
}

export async function installOffer(call: HostRequest, offer: Arguments<'installPlugin'>): Promise<void> {
  const repository = await openRepository(call, offer.repository);
  const release = findRelease(repository, offer.plugin, offer.version);
  if (!release)
    throw new YonderError('not-found', `${quoted(offer.plugin)} ${printable(offer.version)} is no longer offered.`);
  await installAsking(call, (request) => installRelease(request, repository, release));
}

export async function installFile(call: HostRequest): Promise<void> {
  const hint = 'On this machine, or as CONNECTION:PATH or an https:// address. Yonder keeps a copy.';
  const values = await call.client.ui.form(
    {
      title: 'Install from Archive or Folder',
      fields: [{ id: 'location', type: 'path', label: 'Archive or folder', required: true, hint }],
      submitLabel: 'Next',
    },
    { signal: call.signal },
  );
  if (values) await installAsking(call, (request) => installFrom(request, textOf(values, 'location')));
}

export async function askToUninstall(call: HostRequest, id: string): Promise<void> {
  const name = call.host.plugins.catalog.plugins.find((plugin) => plugin.id === id)?.name ?? id;
  const question = { title: `Remove ${quoted(name)}?`, message: 'Its files are deleted.', submitLabel: 'Remove' };
  if (await call.client.ui.confirm({ ...question, danger: true }, { signal: call.signal })) await uninstall(call, id);
}
