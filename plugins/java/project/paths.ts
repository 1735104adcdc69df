export function partsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** The names that lead from `folder` to `path`: none if they are equal, and undefined if it is not in there. */
export function pathBelow(folder: string, path: string): string[] | undefined {
  if (!path.startsWith(folder.endsWith('/') ? folder.slice(0, -1) : folder)) return undefined;
  const [outer, inner] = [partsOf(folder), partsOf(path)];
  return outer.every((part, index) => part === inner[index]) ? inner.slice(outer.length) : undefined;
}

/** The folder itself, and then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const parts = partsOf(folder);
  return [...parts.map((_part, index) => `/${parts.slice(0, parts.length - index).join('/')}`), '/'];
}

/** `C:\a` as `/C:/a`. Any other path stays. */
export function withSlashes(path: string): string {
  return /^[A-Za-z]:[\\/]/.test(path) ? `/${path.replaceAll('\\', '/')}` : path;
}
