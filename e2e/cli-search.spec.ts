import { join } from 'node:path';
import { expect, test } from './support/fixtures';
import { installPlugin } from './support/plugins';

test('the command searches, and so does a plug-in from its thread', async ({ user }) => {
  user.write({ 'src/a.txt': 'é Pin\r\npins\r\n', 'src/b.log': 'pin' });
  const path = join(user.home, 'src/a.txt');
  expect(await user.json('search', 'p.n', 'src', '--regex', '-iw', '--name', '*.txt')).toEqual([
    { path, line: 1, column: 3, text: 'é Pin' },
  ]);
  expect(await user.run('search', 'pins', 'src')).toEqual({ status: 0, stdout: `${path}:2:1:pins\n`, stderr: '' });
  expect(await user.json('search', 'p.n', 'src')).toEqual([]);
  expect(await user.run('search', '(', 'src', '--regex')).toMatchObject({ status: 2 });
  expect(await user.run('search', 'pin', 'no')).toMatchObject({ status: 1, stderr: expect.stringMatching(/no such/) });

  const code = `exports.count = async ({ search, selection, ui }) => {
    class Counter {
      found = [];
      acceptFile(file) { return file.name !== 'b.log'; }
      acceptPatternMatch({ file, line, column }) { return this.found.push([file.name, line, column].join(':')) > 0; }
      endReporting() { return ui.message(this.found.join(' ')); }
    }
    await ui.progress('Counting', (progress) => search({ roots: selection }, new Counter(), /pin/i, progress));
  };`;
  const actions = [{ id: 'count', label: 'Count', class: 'count' }];
  installPlugin(user, { id: 'own', popupMenus: [{ id: 'own', actions }] }, { 'index.js': code });
  expect(await user.run('run', 'count', 'src')).toEqual({ status: 0, stdout: 'a.txt:1:3 a.txt:2:1\n', stderr: '' });
});
