import type { ConnectorServiceManager } from '../../../app/api/types/connectors';
import type { SshEnvironment } from './secrets';
import type { SshService } from './ssh-service';

/** ssh2 is loaded with the first service, not at start-up. */
export function sshServiceManager(environment: SshEnvironment): ConnectorServiceManager<SshService> {
  return {
    id: 'ssh',
    async createService(connection): Promise<SshService> {
      const { SshService: Service } = await import('./ssh-service');
      return new Service(connection, environment);
    },
  };
}
