// Paths as file providers take them: absolute, with `/` on every system.

export function joinPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1) || '/';
}

export function parentPath(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/';
}

/** The text after the last dot of a name, if it has a dot. */
export function extensionOf(name: string): string | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? undefined : name.slice(dot + 1);
}

export function isRootPath(path: string): boolean {
  return /^\/([A-Za-z]:)?$/.test(path);
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(joinPath(folder, ''));
}

const WINDOWS_ABSOLUTE = /^\/?[A-Za-z]:([\\/]|$)/;

export function needsHome(typed: string): boolean {
  return !typed.startsWith('/') && !WINDOWS_ABSOLUTE.test(typed);
}

/** A path as people type it (`~/a`, `a/../b`, `C:\a`) in its one absolute spelling. */
export function resolvePath(typed: string, home: string): string {
  const absolute = WINDOWS_ABSOLUTE.test(typed)
    ? typed.replaceAll('\\', '/')
    : needsHome(typed)
      ? joinPath(home, typed.replace(/^~(\/|$)/, ''))
      : typed;
  const names: string[] = [];
  for (const name of absolute.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `/${names.join('/')}`;
}

/** `/C:/a` as Windows programs take it: `C:\a`. */
export function toWindowsPath(path: string): string {
  const native = path.replace(/^\/(?=[A-Za-z]:)/, '').replaceAll('/', '\\');
  return /^[A-Za-z]:$/.test(native) ? `${native}\\` : native;
}
