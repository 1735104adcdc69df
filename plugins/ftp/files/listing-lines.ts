// The library's own readers drop what a save must know: special files, set-id bits, and odd names.
import { parseList } from 'basic-ftp';
import type { DriverEntry } from '../../../app/api';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const DAY_MS = 86_400_000;
const LONGEST_LINE = 8192;
const KINDS: Record<string, DriverEntry['kind']> = { '-': 'file', d: 'folder', l: 'link' };
const UNIX_LINE =
  /^([-a-zA-Z])([-rwxsStTlL]{9})[+.@]? +\d+ +([^ ]+) +(?:([^ ]+) +)??(?:\d+, *)?(\d+) +([A-Za-z]{3}) +(\d\d?) +(?:(\d\d?):(\d\d)|(\d{4})) (.+)$/s;

/** A name may hold a bare line feed where lines end with CRLF. */
export function linesOf(text: string): string[] {
  return text.split(text.includes('\r\n') ? '\r\n' : '\n').filter((line) => line !== '' && !/^total \d/.test(line));
}

/** A line of MLSD or MLST. Owners are the server's ids. The folder itself and its parent are named `.`. */
export function readFacts(line: string): DriverEntry | undefined {
  const gap = line.indexOf('; ');
  if (gap < 0) return undefined;
  const facts = new Map<string, string>();
  for (const fact of line.slice(0, gap).split(';')) {
    const equals = fact.indexOf('=');
    facts.set(fact.slice(0, equals).toLowerCase(), fact.slice(equals + 1));
  }
  const type = facts.get('type') ?? '';
  const link = /^OS\.unix=s(?:ym)?link(?::(.+)|:)?$/is.exec(type);
  const kind = link ? 'link' : /^[cp]?dir$/i.test(type) ? 'folder' : /^(file)?$/i.test(type) ? 'file' : 'special';
  const time = facts.get('modify')?.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d).*/s, '$1-$2-$3T$4:$5:$6Z');
  const mode = facts.get('unix.mode') ?? '';
  return {
    name: /^[cp]dir$/i.test(type) ? '.' : line.slice(gap + 2),
    kind,
    size: kind === 'folder' ? 0 : Number(/^\d{1,15}$/.exec(facts.get('size') ?? '') ?? 0),
    modified: Date.parse(time ?? '') || 0,
    mode: /^[0-7]{1,7}$/.test(mode) ? Number.parseInt(mode, 8) & 0o7777 : undefined,
    owner: facts.get('unix.owner') ?? facts.get('unix.uid'),
    group: facts.get('unix.group') ?? facts.get('unix.gid'),
    link: link?.[1],
  };
}

function modeOf(letters: string): number {
  let mode = 0;
  for (const [index, letter] of [...letters].entries()) {
    if (/[rwxst]/.test(letter)) mode |= 0o400 >> index;
    if (/[stl]/i.test(letter)) mode |= 0o4000 >> Math.floor(index / 3);
  }
  return mode;
}

function readDosLine(line: string): DriverEntry | undefined {
  const date = /^(\d\d)-(\d\d)-(\d{4}|\d\d) +(\d\d):(\d\d)([AP]M)? +(?:<DIR>|\d+) +\S/.exec(line);
  const [file] = date ? parseList(line) : [];
  if (!date || !file) return undefined;
  const [month = 1, day, year = 0, hour = 0, minute] = date.slice(1).map(Number);
  const hours = date[6] ? (hour % 12) + (date[6] === 'PM' ? 12 : 0) : hour;
  const modified = Date.UTC(year < 70 ? year + 2000 : year, month - 1, day, hours, minute);
  return { name: file.name, kind: file.isDirectory ? 'folder' : 'file', size: file.size, modified };
}

/** A line of LIST, as Unix or Windows writes it. It names no time zone, and is read as UTC. */
export function readListLine(line: string, now: number): DriverEntry | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  const found = UNIX_LINE.exec(line);
  if (!found) return readDosLine(line);
  const [, type = '', letters = '', owner, group, length] = found;
  const [monthName = '', day, hour = 0, minute = 0, year, rest = ''] = found.slice(6);
  const month = MONTHS.indexOf(monthName.toLowerCase());
  const timeIn = (given: number): number => Date.UTC(given, month, Number(day), Number(hour), Number(minute));
  const latest = new Date(now + DAY_MS).getUTCFullYear();
  const modified = month < 0 ? 0 : timeIn(year ? Number(year) : timeIn(latest) > now + DAY_MS ? latest - 1 : latest);
  const kind = KINDS[type] ?? 'special';
  const size = kind === 'folder' ? 0 : Number(length);
  const entry = { name: rest, kind, size, modified, mode: modeOf(letters), owner, group };
  if (kind !== 'link') return entry;
  // A link's size is the length of its target, which tells the arrow from one in a name.
  const bySize = rest.length - size - 4;
  const arrow = bySize > 0 && rest.startsWith(' -> ', bySize) ? bySize : rest.indexOf(' -> ');
  return arrow < 0 ? entry : { ...entry, name: rest.slice(0, arrow), link: rest.slice(arrow + 4) };
}
