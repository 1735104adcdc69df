import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linesOf, readFacts, readListLine } from './listing-lines';

const NOW = Date.UTC(2024, 1, 10);
const SEEDED = { seed: 959 };
const names = fc
  .array(fc.constantFrom('a', ' ', '; ', ' -> ', '\n', '\xa0', '\xff', ' 5 Jan  1  2020 ', '='), { minLength: 1 })
  .map((parts) => parts.join(''));

test.each([
  ['-rwsr-x--T 1 ann staff 12 Feb  9 08:05 a', { mode: 0o5750, group: 'staff', modified: Date.UTC(2024, 1, 9, 8, 5) }],
  ['drwxr-xr-x+ 2 ann 4096 Dec 24 10:00 a', { kind: 'folder', size: 0, modified: Date.UTC(2023, 11, 24, 10) }],
  ['crw-rw-rw- 1 root root 1,   3 Mar  1  2001 a', { kind: 'special', modified: Date.UTC(2001, 2, 1) }],
  ['03-01-21  12:30AM       <DIR>          a', { kind: 'folder', modified: Date.UTC(2021, 2, 1, 0, 30) }],
  ['03-01-99  01:30PM                   77 a', { kind: 'file', size: 77, modified: Date.UTC(1999, 2, 1, 13, 30) }],
])('reads %s', (line, entry) => {
  expect(readListLine(line, NOW)).toMatchObject({ name: 'a', ...entry });
});

test('any name and link target survives a listing', () => {
  const survives = (name: string, link: string) => {
    const [long, facts] = linesOf(
      `total 1\r\nlrwxrwxrwx 1 a b ${link.length} Jan  1  2020 ${name} -> ${link}\r\nType=file;Size=3; ${name}\r\n`,
    );
    expect(readListLine(long, NOW)).toMatchObject({ kind: 'link', name, link });
    expect(readFacts(facts)).toMatchObject({ kind: 'file', size: 3, name });
  };
  fc.assert(fc.property(names, names, survives), SEEDED);
});

test('a damaged line gives nothing, or an entry whose numbers are numbers', () => {
  const lines = fc.constantFrom(
    'type=file;size=12;modify=20240101000000;UNIX.mode=0644; a',
    '-rw-r--r-- 1 a b 12 Feb  9 08:05 a',
    '03-01-99  01:30PM   77 a',
  );
  const holds = (line: string, at: number, text: string) => {
    const damaged = line.slice(0, at) + text + line.slice(at + 1);
    const entries = [readFacts(damaged), readListLine(damaged, NOW)];
    return entries.every((entry) => !entry || Number.isFinite(entry.size + entry.modified + (entry.mode ?? 0)));
  };
  fc.assert(fc.property(lines, fc.nat(50), fc.string({ maxLength: 3 }), holds), { ...SEEDED, numRuns: 1000 });
});
