import type { Form, Question, Ui } from '../../../app/api';
import type { FtpServer } from '../../../e2e/hosts/ftp-server';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { DriverProvider } from '../../../main/connectors/driver/driver-provider';
import { UNATTENDED } from '../../../main/host/client';
import { serviceContext } from '../../../main/host/service-context';
import { ftpDriver } from '../files/driver';
import { FtpService } from '../link/service';

/** A connection whose user answers with `answers`, which a test may change. `said` is all that they were shown. */
export function connectionTo(server: FtpServer, settings: Record<string, string> = {}) {
  const { user, password } = server.account;
  const connection = {
    id: 'f',
    name: 'files',
    host: '127.0.0.1',
    port: server.port,
    user,
    systemType: 'ftp',
    settings,
  };
  const context = serviceContext({ dataFolder: scratchFolder('data') }, connection, 'yonder.ftp');
  const service = new FtpService(connection, context);
  const answers = { agree: true, password };
  const said: string[] = [];
  const losses: Error[] = [];
  const ui: Ui = {
    ...UNATTENDED,
    message: async (text) => void said.push(text),
    async confirm({ title }: Question) {
      said.push(title);
      return answers.agree;
    },
    async form({ title }: Form) {
      said.push(title);
      return { password: answers.password };
    },
  };
  const provider = new DriverProvider(ftpDriver(user, () => service._pool()));
  const connect = () => service.connect({ ui, signal: new AbortController().signal, lost: (why) => losses.push(why) });
  return { service, provider, connect, answers, said, losses };
}
