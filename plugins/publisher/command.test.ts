// The built command, with a real SSH host.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { Link } from '../../e2e/hosts/link';
import { Sshd } from '../../e2e/hosts/sshd';
import { User } from '../../e2e/support/user';
import { snapshot } from '../../main/transfers/testing/rig';
import { bundleJar, sampleSite } from './testing/samples';

it('publishes to a host, and leaves nothing there after Ctrl+C', async () => {
  const server = await Sshd.start();
  const link = await Link.open(server.port);
  onTestFinished(() => server.stop());
  onTestFinished(() => link.close());
  const user = new User().sshConfig(server.hostBlock('web1', link.port)).write(await sampleSite('site'));
  const line = 'p2 UpdateSitePublisher -source site -mr web1:www/p2 -ar web1:www/p2 -pa -append -compress'.split(' ');
  expect(await user.run(...line)).toEqual({
    status: 0,
    stdout: `Published 5 units and 3 artifacts to web1:${server.home}/www/p2.\n`,
    stderr: '',
  });
  const before = snapshot(`${server.home}/www`);

  const noise = { noise: randomBytes(200_000) };
  for (let n = 0; n < 30; n++) user.write({ [`site/plugins/b${n}.jar`]: await bundleJar(`b${n}`, '1', '', noise) });
  const child = user.spawn(...line);
  const said = [];
  child.stderr.on('data', (text) => said.push(String(text)));
  link.after(1_000_000, () => child.kill('SIGINT'));
  const [status] = await once(child, 'close');
  expect([status === 0, said.join('')]).toEqual([false, expect.stringMatching(/^[^\n]*cancelled[^\n]*\n$/i)]);
  expect(snapshot(`${server.home}/www`)).toEqual(before);
  expect(await user.run('p2', 'CategoryPublisher')).toMatchObject({ status: 2, stdout: '' });
});
