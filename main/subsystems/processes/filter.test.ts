import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileProcessFilter, ME, type ProcessFilter, parseProcessFilter, printProcessFilter } from './filter';
import { type Process, STATES } from './model';
import { PROCESS_PANE } from './pane';

const NGINX: Process = {
  ...{ pid: 812, ppid: 1, name: 'Nginx', stamp: '', state: 'SSTATE_SLEEPING' },
  ...{ user: 'www', uid: 33, gid: 34, virtualMemory: 2048 * 1024 },
};

test.each<[string, boolean]>([
  ['*|*|*| |*|*|0|-1', true],
  ['', true],
  ['nginx', true],
  ['ngin', false],
  ['n*i*x|WWW', true],
  ['*|33', true],
  ['*|root', false],
  [`*|${ME}|*| |*|*|0|-1`, true],
  ['*|*|33', false],
  ['*||www|||34', true],
  ['*|*|*|RSTATE_RUNNING, sleeping', true],
  ['*|*|*|ZSTATE_ZOMBIE', false],
  ['*|*|*|OF_ANOTHER_SYSTEM', false],
  ['*|*|*| |1|8*', true],
  ['*|*|*| |812|1', false],
  ['*|*|*| |*|*|2048|2048', true],
  ['*|*|*| |*|*|2049', false],
  ['*|*|*| |*|*|0|2047', false],
])('%j matches: %s', (text, matches) => {
  expect(compileProcessFilter(parseProcessFilter(text), { uid: 33 })(NGINX)).toBe(matches);
});

test('my processes go by the id, whatever the names', () => {
  expect(compileProcessFilter(parseProcessFilter(`*|${ME}`), { uid: 0, user: 'www' })(NGINX)).toBe(false);
});

test('what is wrong is named', () => {
  expect(() => parseProcessFilter('*|*|*| |*|*|1G')).toThrow('"1G" is not an amount of memory');
  expect(() => parseProcessFilter('*|*|*| |*|*|0|-1|x')).toThrow('too many fields');
  expect(() => PROCESS_PANE.parse('*|*|*|RUNING')).toThrow('"RUNING" is not a state');
  expect(() => PROCESS_PANE.print({ name: 'a|b' })).toThrow("can't hold |");
  expect(() => PROCESS_PANE.print({ more: true, least: '2', most: '1' })).toThrow('more than the most');
});

test('a filter comes back whole from its string, and from the pane', async () => {
  const pattern = fc.string({ unit: 'grapheme' }).map((text) => text.replaceAll('|', '').trim() || '*');
  const filters = fc.record<ProcessFilter>({
    ...{ name: pattern, user: fc.oneof(pattern, fc.constant(ME)), gid: pattern, ppid: pattern, pid: pattern },
    states: fc.subarray(Object.keys(STATES)),
    least: fc.nat(99),
    most: fc.oneof(fc.constant(-1), fc.integer({ min: 99 })),
  });
  await fc.assert(
    fc.asyncProperty(filters, async (filter) => {
      const text = printProcessFilter(filter);
      expect(parseProcessFilter(text)).toEqual(filter);
      expect(await PROCESS_PANE.print(await PROCESS_PANE.parse(text))).toBe(text);
    }),
  );
});

test('any string is refused with a reason, or has one meaning', () => {
  const piece = fc.constantFrom('|', '|', '|', ' ', '*', ',', '-1', '7', 'a', 'running', '\n');
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 24, size: 'max' }), (text) => {
      let filter: ProcessFilter;
      try {
        filter = parseProcessFilter(text);
      } catch (error) {
        expect(error).toMatchObject({ code: 'invalid' });
        return;
      }
      expect(parseProcessFilter(printProcessFilter(filter))).toEqual(filter);
    }),
  );
});
