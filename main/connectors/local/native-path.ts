import { YonderError } from '../../../app/errors';
import { toWindowsPath } from '../../../app/files/paths';
import { quoted } from '../../../app/text/printable';

/** An absolute native path as providers take it. On Windows `C:\a` is `/C:/a`, and `\\host\a` is `/UNC/host/a`. */
export function toProviderPath(nativePath: string, platform: NodeJS.Platform = process.platform): string {
  if (platform !== 'win32') return nativePath;
  return nativePath
    .replaceAll('\\', '/')
    .replace(/^\/\/\?\//, '/')
    .replace(/^\/\//, '/UNC/')
    .replace(/^\/?([a-z]):/i, (_, drive: string) => `/${drive.toUpperCase()}:`)
    .replace(/(?<=.)\/$/, '');
}

export function toNativePath(path: string, platform: NodeJS.Platform = process.platform): string {
  if (platform !== 'win32') return path;
  // Inside a name, Windows would take `\` for a step to another folder and `:` for a hidden stream.
  if (/[\\:]/.test(path.replace(/^\/[a-z]:(?=\/|$)/i, ''))) {
    throw new YonderError('invalid', `${quoted(path)} has a name with \\ or :, which Windows does not allow.`);
  }
  return toWindowsPath(path.replace(/^\/UNC\//, '//'));
}
