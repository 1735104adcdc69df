/** The labels of `web1/Files/Root/\/`. `\/` is a slash in a label, and `\\` a backslash. */
export function splitNodePath(path: string): string[] {
  return (path.match(/(?:\\[\\/]|[^/])+/g) ?? []).map((label) => label.replace(/\\([\\/])/g, '$1'));
}

export function joinNodePath(labels: readonly string[]): string {
  return labels.map((label) => label.replace(/[\\/]/g, '\\$&')).join('/');
}
