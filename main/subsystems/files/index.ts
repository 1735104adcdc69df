import type { ConnectorServiceManager } from '../../../app/api';
import type { SshService } from '../../connectors/ssh/ssh-service';
import type { BuiltinPlugin } from '../../plugins/builtin';

const FILES = {
  name: 'Files',
  category: 'files',
  filterFamily: 'files',
  priority: 100,
  icon: 'folder',
  defaultFilters: [
    { name: 'My Home', strings: ['./*'], icon: 'home', locked: true },
    { name: 'Root', strings: ['/*'] },
  ],
};

const MANIFEST = {
  id: 'yonder.files',
  name: 'Files',
  description: 'The files of this machine, and of hosts over SFTP.',
  systemTypes: [
    { id: 'local', name: 'Local', icon: 'laptop', caseSensitive: !['win32', 'darwin'].includes(process.platform) },
    { id: 'linux', name: 'Linux', icon: 'server', defaultPort: 22 },
    { id: 'unix', name: 'Unix', icon: 'server', defaultPort: 22 },
    { id: 'windows', name: 'Windows', icon: 'window', defaultPort: 22, caseSensitive: false },
    { id: 'ssh', name: 'SSH Only', icon: 'server', defaultPort: 22 },
  ],
  subsystemConfigurations: [
    { ...FILES, id: 'local.files', class: 'LocalFiles', systemTypeIds: 'local' },
    { ...FILES, id: 'ssh.files', class: 'SshFiles', systemTypeIds: 'linux,unix,windows,ssh' },
  ],
};

export function filesPlugin(sshManager: ConnectorServiceManager<SshService>): BuiltinPlugin {
  return {
    manifest: MANIFEST,
    async load() {
      const { localFiles, sshFiles } = await import('./configurations');
      return { LocalFiles: localFiles, SshFiles: sshFiles(sshManager) };
    },
  };
}
