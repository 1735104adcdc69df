import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { LocalProvider } from '../../main/connectors/local/local-provider';
import { makeFolders } from './make-folders';

test('each missing folder is made once, also by several at a time, and a file in the way is named', async () => {
  const root = writeTree(scratchFolder('make-folders'), { file: '' });
  const [files, made] = [new LocalProvider(), []];
  await Promise.all([1, 2, 3].map(() => makeFolders(files, `${root}/a/b`, { onMade: (path) => made.push(path) })));
  expect(made.sort()).toEqual([`${root}/a`, `${root}/a/b`]);
  expect(statSync(`${root}/a/b`).isDirectory()).toBe(true);
  await expect(makeFolders(files, `${root}/file/c`)).rejects.toThrow(`"${root}/file" is a file, where a folder`);
});
