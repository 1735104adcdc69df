import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Link } from '../../e2e/hosts/link';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { against, inTurns, type Report, timed } from './measure';

const FILES = 10_000;
const MATCHES = 100;
const TARGET = 1.3;

function sourceTree(): Record<string, string> {
  const body = Array.from({ length: 100 }, (_, line) => `export const value${line} = compute(${line}, options);\n`);
  const file = (index: number): [string, string] => [
    `tree/part${index % 100}/file${index}.ts`,
    body.join('') + (index % (FILES / MATCHES + 1) === 0 ? '// a needle\n' : ''),
  ];
  return Object.fromEntries(Array.from({ length: FILES }, (_, index) => file(index)));
}

export async function benchSearch(report: Report): Promise<void> {
  const server = await Sshd.start();
  server.write(sourceTree());
  const link = await Link.open(server.port, 50);
  const user = new User().sshConfig(server.hostBlock('far', link.port));
  const checking = (run: () => Promise<{ stdout: string }>) => (): Promise<number> =>
    timed(async () => {
      const found = (await run()).stdout.split('\n').length - 1;
      if (found !== MATCHES) throw new Error(`${found} matches were found, and there are ${MATCHES}.`);
    });
  const ssh = ['-n', '-F', join(user.home, '.ssh/config'), 'far', 'rg -n needle tree'];
  try {
    const [ours = 0, peer = 0] = await inTurns(
      7,
      checking(() => user.run('search', 'needle', 'far:tree')),
      checking(() => promisify(execFile)('ssh', ssh, { env: user.env })),
    );
    report({
      job: 'search 10,000 files on a 50 ms link',
      measured: against(ours, peer, 'ssh rg'),
      target: `${TARGET} ×`,
      met: ours <= TARGET * peer,
    });
  } finally {
    link.close();
    await server.stop();
  }
}
