import { statSync } from 'node:fs';
import { afterAll, beforeAll, describe } from 'vitest';
import { FtpServer } from '../../e2e/hosts/ftp-server';
import { describeConformance } from '../../main/connectors/testing/conformance';
import { describeChanges } from '../../main/connectors/testing/conformance-changes';
import { connectionTo } from './testing/log-in';

describe.each(['plain', 'explicit'] as const)('%s FTP on ProFTPD', (security) => {
  let server: FtpServer;
  let link: ReturnType<typeof connectionTo>;

  beforeAll(async () => {
    server = await FtpServer.start({ security });
    link = connectionTo(server, { security });
    await link.connect();
  });

  afterAll(async () => {
    link?.service.disconnect();
    await server?.stop();
  });

  // Listings are read by the same code in both, and TLS is the harder case.
  (security === 'explicit' ? describeConformance : describeChanges)(() => {
    const { home, user } = server.account;
    const { uid, gid } = statSync(home);
    const limits = { noLineBreaks: true, noStarredFolders: true, trustsSizes: true };
    return { provider: link.provider, home, user, uid, gid, processes: () => server.sessions(), ...limits };
  });
});
