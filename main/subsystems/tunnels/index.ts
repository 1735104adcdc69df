import type { ConnectorServiceManager } from '../../../app/api/types/connectors';
import type { SshService } from '../../connectors/ssh/ssh-service';
import type { BuiltinPlugin } from '../../plugins/builtin';
import { TUNNEL_OBJECT } from './object-type';

const manifest = {
  id: 'yonder.tunnels',
  name: 'Tunnels',
  version: '1.0.0',
  description: 'Local, remote and SOCKS forwards over SSH.',
  subsystemConfigurations: [
    {
      id: 'ssh.tunnels',
      name: 'Tunnels',
      description: 'Ports that are forwarded through the connection.',
      class: 'Tunnels',
      category: 'tunnels',
      systemTypeIds: 'linux,unix,windows,ssh',
      priority: 900,
      icon: 'cable',
      filterTypes: [{ id: 'tunnel', name: 'Tunnel Filter' }],
      defaultFilters: [{ name: 'All tunnels', strings: ['*'] }],
    },
  ],
  sharedObjectFactory: [{ name: TUNNEL_OBJECT, class: 'SavedTunnel', description: 'A tunnel of one connection.' }],
};

export function tunnelsPlugin(manager: ConnectorServiceManager<SshService>): BuiltinPlugin {
  return {
    manifest,
    async load(): Promise<Record<string, unknown>> {
      const [{ createSubsystem }, { instantiator }] = await Promise.all([import('./subsystem'), import('./saved')]);
      return { Tunnels: { connectorServiceManager: manager, createSubsystem }, SavedTunnel: instantiator };
    },
  };
}
