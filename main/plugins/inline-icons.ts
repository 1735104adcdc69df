import { extname } from 'node:path';
import { messageOf, YonderError } from '../../app/errors';
import type { IconUse } from '../../app/manifest/reading';
import { quoted } from '../../app/text/printable';
import { readInside } from './plugin-folder';

const MAX_ICON_SIZE = 128 * 1024;
/** Counted for each use, as each use travels to the window. */
const MAX_TOTAL_SIZE = 16 * 1024 * 1024;
const MEDIA_TYPES = new Map([
  ['.gif', 'gif'],
  ['.png', 'png'],
  ['.svg', 'svg+xml'],
  ['.jpg', 'jpeg'],
  ['.jpeg', 'jpeg'],
  ['.webp', 'webp'],
  ['.bmp', 'bmp'],
  ['.ico', 'x-icon'],
]);

async function addressOf(folder: string, path: string): Promise<string> {
  const type = MEDIA_TYPES.get(extname(path).toLowerCase());
  if (!type)
    throw new YonderError('unsupported', `${quoted(path)} is not one of ${[...MEDIA_TYPES.keys()].join(' ')}.`);
  // Eclipse reads a leading slash as the plug-in's folder, and $nl$ as the user's language.
  const bytes = await readInside(folder, path.replace(/^(\$nl\$)?\//, ''), MAX_ICON_SIZE);
  return `data:image/${type};base64,${bytes.toString('base64')}`;
}

/** Replaces the names of icon files by `data:` addresses. One that can't be read is dropped, with one warning. */
export async function inlineIcons(
  folder: string,
  uses: readonly IconUse[],
  warn: (line: number, message: string) => void,
): Promise<void> {
  const addresses = new Map<string, string | undefined>();
  let total = 0;
  for (const { path, line, set } of uses) {
    if (total <= MAX_TOTAL_SIZE && !addresses.has(path)) {
      const address = await addressOf(folder, path).catch((error: unknown) => {
        warn(line, `The icon ${messageOf(error)} It is left out.`);
        return undefined;
      });
      addresses.set(path, address);
    }
    const address = total <= MAX_TOTAL_SIZE ? addresses.get(path) : undefined;
    set(address);
    total += address?.length ?? 0;
    if (address && total > MAX_TOTAL_SIZE) {
      warn(line, `The icons add up to more than ${MAX_TOTAL_SIZE >> 20} MiB. Those after this one are left out.`);
    }
  }
}
