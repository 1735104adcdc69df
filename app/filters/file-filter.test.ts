import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EVERYTHING, type FileFilter } from './file-filter';
import { fileFilterPane } from './pane';
import { parseFileFilter } from './parse';
import { printFileFilter } from './print';

const PIECES = [
  ...'ab  ,;*?"\\/.~:\n\t',
  ' /ns',
  ' /nf',
  ' /deep',
  ' /size>1',
  ' /not:',
  'C:',
  '%ast.',
  '\udce9',
  '😀',
];
const text = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 7 });
const name = text.map((some) => some.replaceAll('/', '|'));
const amount = (min: number, units: string[]) =>
  fc.option(
    fc.record({ count: fc.integer({ min, max: min * 4 }).map((n) => n / 4), unit: fc.constantFrom(...units) }),
    {
      nil: undefined,
    },
  );

const filters = (folder: fc.Arbitrary<string>, type: fc.Arbitrary<string>, shows: string[]) =>
  fc
    .record({
      folder: fc.oneof(folder, fc.constantFrom('', '/', 'C:')),
      pattern: name,
      types: fc.oneof(fc.constant([]), fc.array(type, { maxLength: 3 })),
      show: fc.constantFrom(...shows),
      deep: fc.boolean(),
      largerThan: amount(1, ['B', 'KB', 'MB']),
      smallerThan: amount(400, ['MB', 'GB', 'TB']),
      newerThan: amount(400, ['d', 'w', 'mo', 'y']),
      olderThan: amount(1, ['min', 'h', 'd']),
      exclusions: fc.array(text, { maxLength: 3 }),
    })
    .map((filter) => ({
      ...filter,
      ...(filter.types.length > 0 && { pattern: '*' }),
      ...(filter.show === 'folders' && { largerThan: undefined, smallerThan: undefined }),
    })) as fc.Arbitrary<FileFilter>;

describe('filter strings', () => {
  it.each<[string, Partial<FileFilter>]>([
    ['*', {}],
    ['/*', { folder: '/' }],
    ['./*', { folder: '.' }],
    ['/src/c,h,', { folder: '/src', types: ['c', 'h'] }],
    ['/src/c,h', { folder: '/src', pattern: 'c,h' }],
    ['/my files/a* /nf', { folder: '/my files', pattern: 'a*', show: 'folders' }],
    ['/srv/* /nf /ns', { folder: '/srv', show: 'nothing' }],
    ['C:\\*', { folder: 'C:' }],
    ['C:\\Users\\alice\\*.txt /ns', { folder: 'C:\\Users\\alice', pattern: '*.txt', show: 'files' }],
    ['/a\\b', { folder: '/', pattern: 'a\\b' }],
    ['/a /deep/*', { folder: '/a /deep' }],
    ['"/a /ns"/*', { folder: '/a /ns' }],
    ['"/a"/"b,"', { folder: '/a', pattern: 'b,' }],
    [
      '/var/*.log /deep /size>100MB /age<1w /not:cache /not:"old logs"',
      {
        folder: '/var',
        pattern: '*.log',
        deep: true,
        largerThan: { count: 100, unit: 'MB' },
        newerThan: { count: 1, unit: 'w' },
        exclusions: ['cache', 'old logs'],
      },
    ],
  ])('reads and writes %s', (filterString, parts) => {
    expect(parseFileFilter(filterString)).toEqual({ ...EVERYTHING, ...parts });
    expect(printFileFilter({ ...EVERYTHING, ...parts })).toBe(filterString);
  });

  it.each([
    ['/etc/', '/etc/*'],
    ['~', '~/*'],
    ['C:', 'C:\\*'],
    ['/C:\\Users\\*', '/C:\\Users/*'],
    ['/srv/* /ns /nf', '/srv/* /ns'],
    ['/srv/* /nsx', '/srv/* /ns'],
    ['  /src/c, h,   /ns \r\n', '/src/c,h, /ns'],
    ['/a/* /AGE < 2 Weeks  /Size>1.5 gib /DEEP /ns', '/a/* /ns /deep /size>1.5GB /age<2w'],
    ['/a/* /not: old logs /deep', '/a/* /deep /not:"old logs"'],
  ])('reads %j as %s', (typed, clean) => {
    expect(printFileFilter(parseFileFilter(typed))).toBe(clean);
  });

  it.each([
    [' ', 'is empty'],
    ['/a/\0', 'NUL'],
    ['/'.repeat(10_001), '10,000 characters at most'],
    ['/a/* /size>big', '"big" is not a size'],
    ['/a/* /age<7', '"7" is not an age'],
    ['/a/* /age<7m', '"7m" is not an age'],
    ['/a/* /size=1', '"/size=1" is not a flag'],
    ['/a/* /deep /sise>1', '"/sise>1" is not a flag'],
    ['/a/* /size>1 /size>2', 'twice'],
    ['/a/* /not:', 'needs the name'],
    ['/a/* /nf /size>1', 'folders only'],
    ['/a/* /size>2G /size<1M', 'Nothing is both larger than 2 GB and smaller than 1 MB.'],
    ['/a/* /age>1y /age<2d', 'Nothing is both older than 1 year and newer than 2 days.'],
    ['"/a"/b/*', 'Only a name can follow'],
  ])('refuses a bad string %#', (filterString, words) => {
    expect(() => parseFileFilter(filterString)).toThrow(words);
  });

  it('reads back every filter that it prints', () => {
    const type = name.map((some) => some.replaceAll(',', '').trim() || 'c');
    fc.assert(
      fc.property(filters(text, type, ['all', 'files', 'folders', 'nothing']), (filter) => {
        expect(parseFileFilter(printFileFilter(filter))).toEqual(filter);
      }),
      { numRuns: 3000 },
    );
  });

  it('refuses any text with a sentence, or prints it to the same effect', () => {
    fc.assert(
      fc.property(text, text, (start, end) => {
        let filter: FileFilter;
        try {
          filter = { ...parseFileFilter(start + end), ignored: undefined };
        } catch (error) {
          expect(error).toMatchObject({ code: 'invalid' });
          return;
        }
        expect(parseFileFilter(printFileFilter(filter))).toEqual(filter);
      }),
      { numRuns: 3000 },
    );
  });
});

describe('the pane', () => {
  const pane = fileFilterPane('web1');
  const defaults = Object.fromEntries(pane.fields.map(({ id, value }) => [id, value]));

  it('has a value for each field, and browses its connection', () => {
    expect(Object.keys(pane.parse('/a/*'))).toEqual(pane.fields.map(({ id }) => id));
    expect(pane.fields[0]).toMatchObject({ type: 'folder', connection: 'web1' });
  });

  it.each([
    [{}, '~/*'],
    [
      { folder: ' /var/ ', pattern: '*.log', deep: true, largerThan: '100 mb', newerThan: '1 week' },
      '/var/*.log /deep /size>100MB /age<1w',
    ],
    [{ folder: '/src', by: 'types', pattern: 'unused', types: '*.c; .h cpp,', show: 'files' }, '/src/c,h,cpp, /ns'],
    [{ folder: 'C:\\', show: 'folders', largerThan: 'hidden' }, 'C:\\* /nf'],
    [{ folder: '/', pattern: '', exclusions: 'a b, "c,d" ;; /proc' }, '/* /not:"a b" /not:c,d /not:/proc'],
  ])('prints %j', (values, filterString) => {
    expect(pane.print({ ...defaults, ...values })).toBe(filterString);
  });

  it.each([
    [{ pattern: 'log/*' }, '"log/*" has a /. Put the path in Folder.'],
    [{ by: 'types' }, 'Name at least one file type'],
    [{ smallerThan: '-1' }, 'Smaller than: "-1" is not a size.'],
    [{ largerThan: '2 KB', smallerThan: '1 KB' }, 'Nothing is both'],
  ])('refuses %j', (values, words) => {
    expect(() => pane.print({ ...defaults, ...values })).toThrow(words);
  });

  it('changes no string that is opened and saved', () => {
    const folder = text.filter((some) => !/[\\/]$/.test(some));
    fc.assert(
      fc.property(filters(folder, fc.constantFrom('c', 'tar.gz', 'null'), ['all', 'files', 'folders']), (filter) => {
        const filterString = printFileFilter(filter);
        expect(pane.print(pane.parse(filterString))).toBe(filterString);
      }),
      { numRuns: 1000 },
    );
  });
});
