import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { Link } from '../../e2e/hosts/link';
import { killTree } from '../../e2e/hosts/processes';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { against, inTurns, type Report, timed } from './measure';
import { runSftp } from './sftp-peer';

const CONNECTIONS = 200;

async function benchFirstListing(server: Sshd, report: Report): Promise<void> {
  const link = await Link.open(server.port, 50);
  const user = new User().sshConfig(server.hostBlock('far', link.port));
  const [ours = 0, sftp = 0] = await inTurns(
    7,
    () => timed(() => user.json('ls', 'far:')),
    () => timed(() => runSftp(user, 'far', 'ls -l')),
  );
  link.close();
  report({
    job: 'login and first listing, 50 ms link',
    measured: against(ours, sftp, 'sftp'),
    target: '1.2 × sftp',
    met: ours <= 1.2 * sftp,
  });
}

/** Asks a running `yonder serve` as a window would, and reads its resident memory. */
async function benchOpenConnections(server: Sshd, report: Report): Promise<void> {
  const aliases = Array.from({ length: CONNECTIONS + 1 }, (_, n) => `host${n}`);
  const child = new User().sshConfig(...aliases.map((alias) => server.hostBlock(alias))).spawn('serve');
  try {
    if (!child.stdout) throw new Error('yonder serve has no output.');
    const { host, origin, search } = new URL((await once(createInterface(child.stdout), 'line'))[0]);
    const socket = new WebSocket(`ws://${host}/socket${search}`, { origin });
    await once(socket, 'open');
    const open = (alias: string, id: number): Promise<void> =>
      new Promise((resolve, reject) => {
        const onMessage = (data: unknown): void => {
          const message = JSON.parse(String(data));
          if (message.id !== id) return;
          socket.off('message', onMessage);
          if (message.error) reject(new Error(message.error.message));
          else resolve();
        };
        const args = { connection: `ssh-config:${alias}`, subsystem: 'ssh.files', path: '~' };
        socket.on('message', onMessage).send(JSON.stringify({ type: 'call', id, name: 'locate', args }));
      });
    const residentMb = (): number =>
      Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024;
    let withOne = 0;
    for (const [id, alias] of aliases.entries()) {
      await open(alias, id);
      withOne ||= residentMb();
    }
    const each = (residentMb() - withOne) / CONNECTIONS;
    socket.close();
    const measured = `${each.toFixed(2)} MB each; ${(residentMb() / withOne).toFixed(2)} × the process with one`;
    report({ job: '200 connections open, each with SFTP', measured, target: '2 MB each', met: each < 2 });
  } finally {
    await killTree(child);
  }
}

export async function benchLogin(report: Report): Promise<void> {
  const server = await Sshd.start();
  server.write(Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`file${n}`, ''])));
  try {
    await benchFirstListing(server, report);
    await benchOpenConnections(server, report);
  } finally {
    await server.stop();
  }
}
