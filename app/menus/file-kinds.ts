import type { Resource } from '../api/types/resources';
import { extensionOf } from '../files/paths';

// A menu can't wait for a file's contents, so all of this goes by name and mode.

function words(text: string): Set<string> {
  return new Set(text.split(/\s+/));
}

const ARCHIVES = words('zip jar war ear tar tgz tbz2 txz');
const COMPRESSED = words('gz bz2 xz zst');
const WINDOWS_PROGRAMS = words('exe com bat cmd');
const BINARIES = words(`7z a apk avi bin bmp class com db deb dll dmg doc docx dylib exe flac gif ico img iso jpeg jpg
  ko lib mkv mov mp3 mp4 o obj odp ods odt ogg otf pdf png ppt pptx pyc rar rpm so sqlite tif tiff ttf wasm wav webm
  webp woff woff2 xls xlsx`);

function lowerExtension(name: string): string {
  return extensionOf(name)?.toLowerCase() ?? '';
}

export function isLink({ attributes }: Resource): boolean {
  return attributes?.link !== undefined && attributes.link !== false;
}

export function isArchive({ type, name }: Resource): boolean {
  if (type !== 'file') return false;
  const extension = lowerExtension(name);
  return ARCHIVES.has(extension) || (COMPRESSED.has(extension) && /\.tar\.\w+$/i.test(name));
}

export function isExecutable({ type, name, attributes }: Resource, onWindows: boolean): boolean {
  if (type !== 'file') return false;
  return onWindows ? WINDOWS_PROGRAMS.has(lowerExtension(name)) : (Number(attributes?.mode ?? 0) & 0o111) !== 0;
}

/** By its extension. A file without one is binary if it is a program. */
export function isBinary(file: Resource): boolean {
  if (file.type !== 'file') return false;
  const extension = lowerExtension(file.name);
  if (extension === '') return isExecutable(file, false);
  return BINARIES.has(extension) || ARCHIVES.has(extension) || COMPRESSED.has(extension);
}

export function classify(file: Resource, onWindows: boolean): string {
  if (file.attributes?.broken) return 'broken symbolic link';
  let kind = 'file';
  if (file.type !== 'file') kind = 'directory';
  else if (isArchive(file)) kind = 'archive';
  else if (isExecutable(file, onWindows)) kind = isBinary(file) ? 'executable(binary)' : 'executable(script)';
  return isLink(file) ? `symbolic link(${kind})` : kind;
}
