import { join } from 'node:path';
import type { Ui } from '../../../app/api';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { SftpProvider } from '../sftp/sftp-provider';
import { NO_QUESTIONS } from '../ssh/attempt';
import { SshConfig } from '../ssh/config';
import { SshService } from '../ssh/ssh-service';

/** Logs in to a test server, directly or through a link on `port`. */
export async function logIn(server: { hostBlock(alias: string, port?: number): string }, port?: number) {
  const config = join(writeTree(scratchFolder('config'), { config: server.hostBlock('box', port) }), 'config');
  const connection = { id: 'box', name: 'Box', host: 'box', systemType: 'linux' };
  const service = new SshService(connection, { config: new SshConfig(config) });
  const ui = NO_QUESTIONS as Ui;
  const connect = () => service.connect({ signal: new AbortController().signal, ui, lost: () => {} });
  await connect();
  return {
    service,
    connection,
    connect,
    provider: new SftpProvider(() => service.openSftp(), { openSpare: () => service.openSpareSftp() }),
  };
}
