import { statSync } from 'node:fs';
import { afterAll, beforeAll, describe } from 'vitest';
import { Dropbear } from '../../../e2e/hosts/dropbear';
import { Proftpd } from '../../../e2e/hosts/proftpd';
import { Sshd } from '../../../e2e/hosts/sshd';
import { describeConformance } from '../testing/conformance';
import { logIn } from '../testing/ssh-link';

describe.each([
  ['OpenSSH', Sshd],
  ['dropbear', Dropbear],
  ['ProFTPD', Proftpd],
])('SFTP on %s', (_, kind) => {
  let server: Sshd | Dropbear | Proftpd;
  let link: Awaited<ReturnType<typeof logIn>>;

  beforeAll(async () => {
    server = await kind.start();
    link = await logIn(server);
  });

  afterAll(async () => {
    link?.service.disconnect();
    await server?.stop();
  });

  describeConformance(() => {
    const { home, user } = server.account;
    const { uid, gid } = statSync(home);
    return {
      provider: link.provider,
      home,
      user,
      uid,
      gid,
      processes: () => server.sessions(),
      followsLinks: kind === Proftpd,
    };
  });
});
