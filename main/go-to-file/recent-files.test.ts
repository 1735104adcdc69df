import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { addRecentFile, recentFiles } from './recent-files';

const file = (path: string) => ({ connection: 'web1', path });

test('files opened at once are each kept, the last first, in place of a damaged list', async () => {
  const folder = scratchFolder('recent');
  writeTree(folder, { 'recent-files.json': '{"version":1,"files":[' });
  for (const path of ['/a', '/b', '/a']) void addRecentFile(folder, file(path));
  expect(await recentFiles(folder)).toEqual([file('/a'), file('/b')]);
});

test("a newer release's list is left alone", async () => {
  const folder = scratchFolder('recent');
  writeTree(folder, { 'recent-files.json': '{"version":2}' });
  await addRecentFile(folder, file('/a'));
  expect(readFileSync(join(folder, 'recent-files.json'), 'utf8')).toBe('{"version":2}');
});
