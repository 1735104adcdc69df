import { resolve } from 'node:path';
import type { BuildOptions, Plugin } from 'esbuild';
import { NOTE_PACKAGES } from './build-notices';

const MAIN = 'renderer/main.tsx';
const LATER = 'later';

/**
 * esbuild makes a file for each set of entry points that share code, so the window would start from dozens. Here, what
 * the window loads later depends on all that it starts with, and that stays one file.
 */
const START_IN_ONE_FILE: Plugin = {
  name: 'start-in-one-file',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' && !resolveDir.includes('node_modules')
        ? { namespace: LATER, path: resolve(resolveDir, path) }
        : undefined,
    );
    onLoad({ filter: /./, namespace: LATER }, ({ path }) => {
      const [main, part] = [resolve(MAIN), path].map((file) => JSON.stringify(file));
      const contents = `import ${main}; import * as part from ${part}; export * from ${part}; export default part.default;`;
      return { contents, resolveDir: '.' };
    });
  },
};

export const WINDOW: BuildOptions = {
  entryPoints: [MAIN, 'renderer/editor/find-worker.ts', 'renderer/styles/main.css'],
  outdir: 'dist/renderer',
  entryNames: '[name]',
  chunkNames: 'parts/[hash]',
  bundle: true,
  format: 'esm',
  splitting: true,
  target: 'chrome114',
  minify: true,
  plugins: [START_IN_ONE_FILE, NOTE_PACKAGES],
  logLevel: 'warning',
  // A part need have no default export. TypeScript checks the imports.
  logOverride: { 'import-is-undefined': 'silent' },
};
