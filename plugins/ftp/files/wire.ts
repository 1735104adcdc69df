// Paths as they travel in commands and replies.
import { Refusal } from '../errors';
import type { Session } from '../link/session';

/** A line break would end the command. The byte 255 starts a Telnet code unless it is doubled. */
export function onWire(path: string): string {
  if (/[\r\n\0]/.test(path)) throw new Refusal('invalid', 'FTP cannot carry a name that has a line break');
  return path.replaceAll('\xff', '\xff\xff');
}

export async function workingFolder({ client }: Session): Promise<string> {
  const path = /"((?:[^"]|"")+)"/.exec((await client.send('PWD')).message)?.[1]?.replaceAll('""', '"');
  if (!path?.startsWith('/')) throw new Refusal('unsupported', 'the server does not name its folders with slashes');
  return path;
}
