const RSE_PREFIX = 'org.eclipse.rse.systemtype.';
const SHORT_IDS = new Map([
  ...['local', 'linux', 'unix', 'windows', 'ssh', 'ftp'].map((id) => [id, id] as const),
  ['ssh only', 'ssh'],
  ['ftp only', 'ftp'],
  ['telnet only', 'telnet'],
]);

/** The short id (`ssh`) for RSE's long id or a standard type's name (`SSH Only`), in any case. Others stay as they are. */
export function shortSystemTypeId(idOrName: string): string {
  const text = idOrName.trim();
  const lower = text.toLowerCase();
  return lower.startsWith(RSE_PREFIX) ? lower.slice(RSE_PREFIX.length) : (SHORT_IDS.get(lower) ?? text);
}
