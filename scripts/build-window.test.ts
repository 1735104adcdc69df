import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { WINDOW } from './build-window';

test('the window starts from a few files, which hold no library that can wait', async () => {
  const { outputs } = (await build({ ...WINDOW, write: false, minify: false, metafile: true })).metafile;
  const first = new Set(['dist/renderer/main.js']);
  for (const file of first) {
    for (const { kind, path } of outputs[file].imports) if (kind === 'import-statement') first.add(path);
  }
  const sources = [...first].flatMap((file) => Object.keys(outputs[file].inputs));
  const libraries = new Set(sources.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
  // zod gets in with any value that is imported from app/contract.
  expect([...libraries].sort()).toEqual([
    'lucide-react',
    'react',
    'react-dom',
    'react-resizable-panels',
    'scheduler',
    'zustand',
  ]);
  expect(first.size).toBeLessThanOrEqual(4);
});
