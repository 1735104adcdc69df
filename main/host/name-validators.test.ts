import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { User } from '../../e2e/support/user';

const nameValidators = [
  { id: 'acme.logs', class: 'logs', typefilter: 'file', namefilter: '*.log' },
  { id: 'acme.broken', class: 'broken', filter: [{ name: 'pathMatches', value: '*/elsewhere/*, */work/*.tmp' }] },
];

it('blocks a name on an error, and only warns otherwise', async () => {
  const user = new User().write({
    'work/a': '',
    'work/b': '',
    'work/c': '',
    'work/d': '',
    'acme/plugin.json': JSON.stringify({ id: 'acme', nameValidators }),
    'acme/index.js': `
      exports.logs = ({ name, formerPath = 'new' }) =>
        ({ severity: name.startsWith('no') ? 'error' : 'warning', message: name + ' was ' + formerPath.split('/').pop() });
      exports.broken = () => { throw new Error('Oops.'); };`,
  });
  const lines = [
    'rename work/a no.log',
    'rename work/b odd.log',
    'rename work/c no.tmp',
    'rename work/d no.txt',
    'run yonder.newFile work --set name=none.log',
    'run yonder.newFolder work --set name=not-a-file.log',
  ];
  const results = await Promise.all(lines.map((line) => user.run('--plugin', 'acme', ...line.split(' '))));
  expect(results.map(({ status, stderr }) => [status, stderr])).toEqual([
    [1, '"a" was not renamed. no.log was a\n'],
    [0, expect.stringContaining('odd.log was b')],
    [0, expect.stringMatching(/could not be checked.*Oops/)],
    [0, ''],
    [1, 'none.log was new\n'],
    [0, ''],
  ]);
  expect(readdirSync(join(user.home, 'work'))).toEqual(['a', 'no.tmp', 'no.txt', 'not-a-file.log', 'odd.log']);
});
