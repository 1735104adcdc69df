import { expect, onTestFinished, test } from 'vitest';
import { lookupsFor, quietLookupsFor } from '../../app/tree/look-inside';
import { resourceNode } from '../../app/tree/nodes';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Host } from './host';
import { lookInside } from './look-inside';

test('a folder is looked into only where that takes no login and no code', async () => {
  const root = writeTree(scratchFolder('inside'), { 'x/a': '', up: '', config: 'Host far\n HostName 127.0.0.1\n' });
  const filter = [{ name: 'contains', value: 'a, a/b, c, ../up' }];
  const manifest = { id: 'p', popupMenus: [{ id: 'p.m', filter, actions: [{ id: 'p.a', label: 'A', class: 'a' }] }] };
  const builtins = [{ manifest, load: () => expect.unreachable() }];
  const host = await Host.start({ dataFolder: scratchFolder('data'), sshConfig: `${root}/config`, builtins });
  onTestFinished(() => host.close());
  const [local, far] = ['Local', 'far'].map((name) =>
    resourceNode(host.explorer.filesOf(host.explorer.connectionNamed(name).id), {
      absoluteName: `${root}/x`,
      name: 'x',
      type: 'folder',
      hasChildren: true,
    }),
  );
  const answers = await lookInside(host, quietLookupsFor(host.explorer, [far, local]), new AbortController().signal);
  expect(answers).toEqual([{}, { a: true, 'a/b': false, c: false, '../up': true }]);
  expect(host.explorer.linkOf(far).status).toBe('disconnected');
  expect(lookupsFor(host.explorer, Array(17).fill(local))).toEqual([]);
  host.switchRoot(local.connection, true);
  expect([quietLookupsFor, lookupsFor].map((ask) => ask(host.explorer, [local]).length)).toEqual([0, 1]);
});
