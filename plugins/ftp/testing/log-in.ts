import type { Form, Question, Ui } from '../../../app/api';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { DriverProvider } from '../../../main/connectors/driver/driver-provider';
import { UNATTENDED } from '../../../main/host/client';
import { serviceContext } from '../../../main/host/service-context';
import { ftpDriver } from '../files/driver';
import { FtpService } from '../link/service';

interface Reachable {
  port: number;
  account: { user: string; password: string };
}

/** A connection whose user answers with `answers`, which a test may change. `said` is all that they were shown. */
export function connectionTo(server: Reachable, settings: Record<string, string> = {}) {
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
  const driver = ftpDriver(service.user, () => service._pool());
  const provider = new DriverProvider(driver);
  const connect = () => service.connect({ ui, signal: new AbortController().signal, lost: (why) => losses.push(why) });
  return { service, driver, provider, connect, answers, said, losses };
}
