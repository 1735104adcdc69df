import type { PLUGIN_REPOSITORY_CALLS } from '../../app/contract/plugin-repositories';
import type { Handlers } from '../window/call';
import { listInstalled } from './installed';

const dialogs = (): Promise<typeof import('./dialogs')> => import('./dialogs');
const known = (): Promise<typeof import('./known')> => import('./known');

export const PLUGIN_REPOSITORY_HANDLERS: Handlers<keyof typeof PLUGIN_REPOSITORY_CALLS> = {
  pluginRepositories: async (_args, call) => (await known()).knownRepositories(call),
  addPluginRepository: async (_args, call) => (await dialogs()).askForRepository(call),
  removePluginRepository: async ({ repository }, call) => (await known()).removeRepository(call, repository),
  async pluginOffers({ repository }, call) {
    const { offersOf, openRepository } = await import('./repository');
    return offersOf(call, await openRepository(call, repository));
  },
  installedPluginFolders: async (_args, { host }) =>
    (await listInstalled(host.options.dataFolder)).map(({ folder }) => folder),
  installPlugin: async (offer, call) => (await dialogs()).installOffer(call, offer),
  installPluginFile: async (_args, call) => (await dialogs()).installFile(call),
  uninstallPlugin: async ({ plugin }, call) => (await dialogs()).askToUninstall(call, plugin),
};
