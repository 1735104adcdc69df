import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { readPrograms, rememberProgram, splitArguments } from './programs';

const program = { type: '*.txt', command: 'edit', arguments: '' };

test('quoted arguments come back as they were', () => {
  const word = fc.string().filter((text) => !text.includes('"'));
  fc.assert(
    fc.property(fc.array(word), (words) => {
      expect(splitArguments(words.map((text) => `"${text}"`).join('  '))).toEqual(words);
    }),
    { seed: 7 },
  );
  expect(splitArguments(` -n --to='a b' C:\\x $HOME`)).toEqual(['-n', '--to=a b', 'C:\\x', '$HOME']);
  expect(() => splitArguments('"a')).toThrow('not closed');
});

test('the list reads in UTF-16 with CRLF, and a newer one is left alone', async () => {
  const folder = scratchFolder('programs');
  const file = join(folder, 'open-with.json');
  await rememberProgram(folder, { ...program, command: 'old' });
  await rememberProgram(folder, program);
  writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await readPrograms(folder)).toEqual([program]);
  writeFileSync(file, '{"version":2}');
  await expect(rememberProgram(folder, program)).rejects.toThrow('newer Yonder');
  expect(readFileSync(file, 'utf8')).toBe('{"version":2}');
});
