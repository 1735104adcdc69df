import type { ConnectorServiceManager, SubsystemConfiguration } from '../../../app/api';
import { LocalProvider } from '../../connectors/local/local-provider';
import { LocalService } from '../../connectors/local/local-service';
import { SftpProvider } from '../../connectors/sftp/sftp-provider';
import type { SshService } from '../../connectors/ssh/ssh-service';
import { filesSubsystem } from './subsystem';

export const localFiles: SubsystemConfiguration<LocalService> = {
  connectorServiceManager: { id: 'local', createService: () => new LocalService() },
  createSubsystem: (context) => filesSubsystem(new LocalProvider(), context),
};

export function sshFiles(manager: ConnectorServiceManager<SshService>): SubsystemConfiguration<SshService> {
  return {
    connectorServiceManager: manager,
    createSubsystem(context) {
      const { service, connection } = context;
      const options = { charset: connection.charset, openSpare: () => service.openSpareSftp() };
      return filesSubsystem(new SftpProvider(() => service.openSftp(), options), context);
    },
  };
}
