import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { readLayout, writeLayout } from './layout-file';

const FORMAT_1 = {
  expanded: [['local', 'local.files']],
  tables: [
    {
      node: { kind: 'subsystem', connection: 'local', subsystem: 'local.files' },
      sort: { column: 'size', descending: true },
    },
  ],
  tabs: ['pools'],
  activeTab: 'pools',
  panes: { 'systems-pane': 30, 'views-pane': 50, 'properties-pane': 20 },
};
const folderWith = (text) => writeTree(scratchFolder('layout'), { 'window.json': text });

test('format 1 opens whole', async () => {
  expect(await readLayout(folderWith(`\ufeff${JSON.stringify({ version: 1, ...FORMAT_1 })}\r\n`))).toEqual(FORMAT_1);
});

test.each(['', 'null', '{"version":1,"expanded":7}'])('the damaged %j gives the first layout', async (text) => {
  expect(await readLayout(folderWith(text))).toBeUndefined();
});

test("a newer release's file is left alone", async () => {
  const folder = folderWith('{"version":2}');
  await writeLayout(folder, FORMAT_1);
  expect(readFileSync(join(folder, 'window.json'), 'utf8')).toBe('{"version":2}');
});
