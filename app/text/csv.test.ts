import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toCsv } from './csv';

test('text is quoted, numbers are not, and lines end in CRLF', () => {
  expect(toCsv([['a,"b"', -1.5, ''], ['é\nx']])).toBe('\ufeff"a,""b""",-1.5,\r\n"é\\nx"\r\n');
});

test.each(['=1+1', '+1', '-bash', '@SUM(A1)', ' =1', '＝1'])('%s stays text', (text) => {
  expect(toCsv([[text]])).toBe(`\ufeff"'${text}"\r\n`);
});

test('no text makes a formula or another row, whether commas or semicolons split the cells', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@;," \t\r\na') });
  fc.assert(
    fc.property(fc.array(text, { minLength: 1 }), (row) => {
      const [line = '', ...rest] = toCsv([row])
        .slice(1)
        .split(/[\r\n]/);
      expect(rest).toEqual(['', '']);
      const cells = [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)")?,/gy)].map(([, inner = '']) => inner);
      expect(cells).toHaveLength(row.length);
      for (const cell of [...cells, ...line.split(';')]) expect(cell).not.toMatch(/^[\s"]*[=+\-@]/);
    }),
  );
});
