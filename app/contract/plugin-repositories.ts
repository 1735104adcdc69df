import * as z from 'zod';

/** The best version that a repository has of one plug-in. */
export interface PluginOffer {
  id: string;
  name: string;
  version: string;
  description?: string;
  vendor?: string;
  categories: string[];
  repository: string;
  /** The version that is here now. */
  installed?: string;
  state: 'available' | 'installed' | 'update' | 'incompatible';
  /** The range of the plug-in API that it needs. */
  apiVersion: string;
}

export const PLUGIN_REPOSITORY_CALLS = {
  pluginRepositories: z.object({}),
  addPluginRepository: z.object({}),
  removePluginRepository: z.object({ repository: z.string() }),
  pluginOffers: z.object({ repository: z.string() }),
  installedPluginFolders: z.object({}),
  installPlugin: z.object({ repository: z.string(), plugin: z.string(), version: z.string() }),
  installPluginFile: z.object({}),
  uninstallPlugin: z.object({ plugin: z.string() }),
};

export interface PluginRepositoryResults {
  pluginRepositories: string[];
  pluginOffers: PluginOffer[];
  installedPluginFolders: string[];
}
