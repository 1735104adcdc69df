import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LONGEST_LINE } from './limits';
import { plainText, spansOf, Transcript } from './transcript';

function read(chunks: string[], mostLines = 1000, mostCharacters = 1e6) {
  const transcript = new Transcript(mostLines, mostCharacters);
  for (const text of chunks) transcript.add({ job: 0, stream: 'stdout', text });
  return transcript;
}

test('colours carry over lines, and other codes leave no trace', () => {
  const { lines } = read(['\x1b[01;31m\x1b[Ka\nb\x1b[m \x1b]8;;http://x\x07c\x1b(B\x1b[2J\x1b[38;5;46;48;2;0;0;200md']);
  expect(lines.map(spansOf)).toEqual([
    [{ text: 'a', style: { bold: true, colour: 1 } }],
    [
      { text: 'b', style: { bold: true, colour: 1 } },
      { text: ' ', style: {} },
      { text: 'c', style: {} },
      { text: 'd', style: { colour: 2, background: 4 } },
    ],
  ]);
});

test('a carriage return starts the line again, unless it ends it', () => {
  expect(read(['10%\r', '50%\r100%\r', '\r\nnext\r\n']).lines.map(plainText)).toEqual(['100%', 'next']);
});

test('the two streams do not mix within a line', () => {
  const transcript = read(['a']);
  transcript.add({ job: 0, stream: 'stderr', text: 'x\n' });
  transcript.add({ job: 0, stream: 'stdout', text: 'b\n' });
  expect(transcript.lines.map(plainText)).toEqual(['ab', 'x']);
});

test('it keeps only the end, by lines and by size', () => {
  expect(read(['1\n2\n', '3\n4\n'], 2)).toMatchObject({ dropped: 2, lines: [{ raw: '3' }, { raw: '4' }] });
  const { lines } = read(Array(100).fill('x'.repeat(1001)), 1000, 2 * LONGEST_LINE);
  expect(lines.map(({ raw }) => raw.length)).toEqual([LONGEST_LINE, 100]);
});

test('where the output is cut into chunks makes no difference', () => {
  const piece = fc.constantFrom('a', 'é', '\n', '\r', '\x1b[31m', '\x1b[0m', '\x1b[1m', '\x1b]0;t\x07', '\x1b');
  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
      const text = pieces.join('');
      expect(read([...text]).lines.map(spansOf)).toEqual(read([text]).lines.map(spansOf));
    }),
  );
});
