// The licences of bundled packages ask that their text goes with every copy.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Plugin } from 'esbuild';

const bundled = new Set<string>();

export const NOTE_PACKAGES: Plugin = {
  name: 'note-packages',
  setup({ initialOptions, onEnd }) {
    initialOptions.metafile = true;
    onEnd(({ metafile }) => {
      for (const path of Object.keys(metafile?.inputs ?? {})) {
        const folder = /^[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];
        if (folder) bundled.add(folder);
      }
    });
  },
};

async function noticeOf(folder: string): Promise<string> {
  const manifest = await readFile(join(folder, 'package.json'), 'utf8');
  const { name, version, license } = JSON.parse(manifest) as Record<string, string | undefined>;
  const files = (await readdir(folder)).filter((file) => /^(?:licen[cs]e|copying|notice)\b/i.test(file));
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), 'utf8')));
  return [`== ${name} ${version}${license ? ` (${license})` : ''}`, ...texts.map((text) => text.trim())].join('\n\n');
}

/** For the packages that builds with `NOTE_PACKAGES` have bundled. */
export async function writeNotices(file: string): Promise<void> {
  const notices = await Promise.all([...bundled].sort().map(noticeOf));
  await writeFile(file, `Yonder's code includes these packages.\n\n${notices.join('\n\n\n')}\n`);
}
