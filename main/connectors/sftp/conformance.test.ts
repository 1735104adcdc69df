import { statSync } from 'node:fs';
import { afterAll, beforeAll, describe } from 'vitest';
import { Dropbear } from '../../../e2e/hosts/dropbear';
import { Proftpd } from '../../../e2e/hosts/proftpd';
import { Sshd } from '../../../e2e/hosts/sshd';
import { describeConformance } from '../testing/conformance';
import { logIn } from '../testing/ssh-link';

// Not internal-sftp: sshd closes nss_wrapper's files before it starts that, and the names of owners get lost.
const SFTP_SERVER =
  'LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_PASSWD=$HOME/../passwd NSS_WRAPPER_GROUP=$HOME/../group exec /usr/lib/sftp-server';

describe.each([
  ['OpenSSH', Sshd],
  ['dropbear', Dropbear],
  ['ProFTPD', Proftpd],
])('SFTP on %s', (_, kind) => {
  let server: Sshd | Dropbear | Proftpd;
  let link: Awaited<ReturnType<typeof logIn>>;

  beforeAll(async () => {
    server = await (kind === Sshd ? Sshd.start({ sftp: SFTP_SERVER }) : kind.start());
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
