import type { SubsystemConfiguration } from '../../app/api';
import { ftpDriver } from './files/driver';
import { FtpService } from './link/service';

export const ftpFiles: SubsystemConfiguration<FtpService> = {
  connectorServiceManager: {
    id: 'yonder.ftp',
    createService: (connection, _remote, context) => new FtpService(connection, context),
  },
  createSubsystem: ({ service }) => ({ driver: ftpDriver(service.user, () => service._pool()) }),
};
