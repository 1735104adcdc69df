import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { against, inTurns, type Report, timed } from './measure';

const HOSTS = 50;
const COMMAND = 'uname -s';

/** Each host is a login of its own to one server. */
export async function benchCommands(report: Report): Promise<void> {
  const server = await Sshd.start();
  const names = Array.from({ length: HOSTS }, (_, n) => `host${n}`);
  const user = new User().sshConfig(...names.map((name) => server.hostBlock(name)));
  const ssh = (name: string): Promise<unknown> =>
    promisify(execFile)('ssh', ['-n', '-F', join(user.home, '.ssh/config'), name, COMMAND], { env: user.env });
  const run = async (): Promise<void> => {
    const { status, stderr } = await user.run('exec', names.join(','), '--', COMMAND);
    if (status !== 0) throw new Error(stderr);
  };
  try {
    const [ours = 0, peer = 0] = await inTurns(
      3,
      () => timed(run),
      () => timed(() => Promise.all(names.map(ssh))),
    );
    const measured = against(ours, peer, 'parallel ssh');
    report({ job: `a command on ${HOSTS} hosts`, measured, target: '1.2 × parallel ssh', met: ours <= 1.2 * peer });
  } finally {
    await server.stop();
  }
}
