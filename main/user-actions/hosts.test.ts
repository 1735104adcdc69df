import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { resourceNode } from '../../app/tree/nodes';
import { runCommandAction } from '../host/command-action';
import { rigOf, serverWith } from '../search/testing/rig';

const NAMES = [
  `it's "quoted"`,
  '$(touch RAN)',
  '(touch RAN)',
  '`touch RAN`',
  'two\ntouch RAN\n',
  `\\';touch RAN;'`,
  '--help',
  '-',
];
const FOLDER = NAMES.join('');

test.each(['sh', 'bash', 'dash', 'fish'])('on a host with %s, an action reads files of any name', async (shell) => {
  const server = await serverWith(shell, ['sh', 'cat', 'touch']);
  const { host, request, idOf } = await rigOf([server.hostBlock('web1')]);
  onTestFinished(async () => {
    await host.close();
    await server.stop();
  });
  server.write({ '.local/share/fish/generated_completions/': '' });
  server.write(Object.fromEntries(NAMES.map((name, index) => [`${FOLDER}/${name}`, `${index}`])));
  const folder = join(server.home, FOLDER);
  const nodes = NAMES.map((name) =>
    resourceNode(host.explorer.filesOf(idOf('web1')), { name, type: 'file', absoluteName: `${folder}/${name}` }),
  );
  const quiet = { ...request, client: { ...request.client, ui: { ...request.client.ui, message() {} } } };
  const cat = 'cat ${resource_name} "${resource_name}" \'${resource_path}\'';

  await runCommandAction(host, { label: 'Each', command: `${cat} >> each` }, nodes, quiet);
  await runCommandAction(host, { label: 'Once', command: `${cat} > once`, invokeOnce: true }, nodes, quiet);

  expect(readFileSync(join(folder, 'each'), 'utf8')).toBe('000111222333444555666777');
  expect(readFileSync(join(folder, 'once'), 'utf8')).toBe('01234567'.repeat(3));
  expect(readdirSync(folder).sort()).toEqual([...NAMES, 'each', 'once'].sort());
  expect(existsSync(join(server.home, 'RAN'))).toBe(false);
});
