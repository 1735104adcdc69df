import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LOCAL_CONNECTION_ID as connection } from '../../app/profiles/model';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Host } from '../host/host';
import { checkPlugin } from '../plugins/registry';
import { boardOf } from './board';
import { openConsole } from './console';
import { ConsoleDocument } from './document';

const until = (check: () => void) => vi.waitFor(check, { timeout: 15_000 });

async function listen(pattern = {}, overrides = {}) {
  const calls: unknown[] = [];
  const consoles = [];
  const listener = {
    connect: (console) => void (consoles.push(console) && calls.push('connect')),
    matchFound: async ({ offset, length }, console) => void calls.push([offset, await console.get(offset, length)]),
    disconnect: () => void calls.push('disconnect'),
    ...overrides,
  };
  const manifest = {
    id: 'p',
    consolePatternMatchListeners: [{ id: 'p.l', regex: '#\\d+;', class: 'listener', ...pattern }],
  };
  const host = await Host.start({
    dataFolder: scratchFolder('data'),
    builtins: [{ manifest, load: async () => ({ listener }) }],
  });
  onTestFinished(() => host.close());
  const output = openConsole(host, { connection, folder: '/p', name: 'run', problems: true });
  const faults = () => host.plugins.catalog.plugins.find(({ id }) => id === 'p').problems.map(({ message }) => message);
  return { host, output, calls, consoles, listener, faults };
}

test('connect, each match once and in order, and disconnect after the last scan', async () => {
  const { output, calls } = await listen();
  output.write('a \x1b[31m#1;\x1b[0m #2;\r\n#3;');
  await output.close();
  await until(() => expect(calls).toEqual(['connect', [2, '#1;'], [6, '#2;'], [10, '#3;'], 'disconnect']));
});

test('an unfinished line is scanned again, and clearing starts anew', async () => {
  const { output, calls } = await listen();
  output.write('#1; #');
  await until(() => expect(calls).toHaveLength(2));
  output.write('2;');
  await until(() => expect(calls).toHaveLength(3));
  output.clear();
  output.write('#3;\n');
  await output.close();
  await until(() => expect(calls).toEqual(['connect', [0, '#1;'], [4, '#2;'], [0, '#3;'], 'disconnect']));
});

test('a late listener gets earlier output, is added once, and is disconnected on removal', async () => {
  const { output, calls, consoles, listener } = await listen();
  output.write('early #1;\n');
  await until(() => expect(calls).toHaveLength(2));
  calls.length = 0;
  const [console] = consoles;
  await expect(console.addListener({ id: 'none' }, listener)).rejects.toThrow('needs "regex"');
  for (const _ of [1, 2]) await console.addListener({ id: 'late', regex: 'early' }, listener);
  await until(() => expect(calls).toHaveLength(2));
  await console.removeListener('late');
  await until(() => expect(calls).toHaveLength(3));
  output.write('early\n');
  await output.close();
  await until(() => expect(calls).toEqual(['connect', [0, 'early'], 'disconnect', 'disconnect']));
});

test.each(['i', 2, '66'])('the flags %j, and a qualifier that chooses the lines', async (flags) => {
  const { output, calls } = await listen({ regex: 'x\\d', flags, qualifier: '^at ' });
  output.write('x1\nat X2\n\nx3\nAT x4\n');
  await output.close();
  await until(() => expect(calls.slice(1)).toEqual([[6, 'X2'], [16, 'x4'], 'disconnect']));
});

test('a link in an unfinished line stays when the line grows', async () => {
  const { host, output } = await listen(
    {},
    { matchFound: (match, console) => console.addLink({ ...match, path: 'a', line: 4 }) },
  );
  output.write('see #1;');
  await until(() => expect(boardOf(host).lines.size).toBe(1));
  output.write(' there\n');
  await until(() =>
    expect(boardOf(host).lines.get('see #1; there')?.links).toEqual([
      { start: 4, end: 7, target: { kind: 'file', path: 'a', line: 4 } },
    ]),
  );
});

test('a listener that throws is reported, and goes on', async () => {
  const matchFound = vi.fn(() => Promise.reject(new Error('Oops.')));
  const { output, faults } = await listen({}, { matchFound });
  output.write('#1; #2;\n');
  await until(() => expect(matchFound).toHaveBeenCalledTimes(2));
  expect(faults()).toEqual([expect.stringContaining('"p.l" failed: Oops.')]);
});

test('a pattern that never ends is stopped, and holds nothing up', async () => {
  const { host, output, faults } = await listen({ regex: '(a+)+$' });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  output.write(`${'a'.repeat(99)}!\na.c:1: error: no\n`);
  expect(boardOf(host).sets.size).toBe(1);
  await until(() => {
    vi.advanceTimersByTime(1000);
    expect(faults()).toEqual([expect.stringContaining('too slow')]);
  });
});

const xml = (attributes: string) => ({
  'plugin.xml': `<plugin id="x">\n<extension point="org.eclipse.ui.console.consolePatternMatchListeners">\n<consolePatternMatchListener id="x.l" ${attributes}/></extension></plugin>`,
});

test('a plugin.xml with no code, enabled during a run, makes links and problems of earlier output', async () => {
  const { host, output } = await listen();
  output.write("make: Entering directory '/p/lib'\nW in a.tpl at 3 - odd\n");
  const regex = '(?&lt;severity>\\w) in (?&lt;file>\\S+) at (?&lt;line>\\d+)(?= - (?&lt;message>.*))';
  const folder = writeTree(scratchFolder('plugin'), xml(`regex="${regex}"`));
  await host.edit((_, draft) => draft.preferences.pluginFolders.push(folder));
  await until(() =>
    expect(boardOf(host).lines.get('W in a.tpl at 3 - odd')?.links).toMatchObject([{ start: 0, end: 15 }]),
  );
  expect([...boardOf(host).sets.values()][0].problems).toEqual([
    { connection, path: '/p/lib/a.tpl', line: 3, severity: 'warning', message: 'odd' },
  ]);
});

test.each([
  ['class="a"', 'needs "regex"'],
  ['class="a" regex=""', 'needs "regex"'],
  ['class="a" regex="("', '"regex" is no regular expression: Unterminated group'],
  ['class="a" regex="a" qualifier="["', '"qualifier" is no regular expression'],
  ['class="a" regex="a" flags="4"', '"flags" must be'],
  ['regex="a"', 'needs "class", or a group'],
])('the check of a plug-in refuses %s', async (attributes, message) => {
  const { problems } = await checkPlugin(writeTree(scratchFolder('plugin'), xml(attributes)));
  expect(problems).toMatchObject([{ severity: 'error', line: 3, message: expect.stringContaining(message) }]);
});

test('a document is the same however its text was cut', () => {
  const piece = fc.constantFrom('a', 'é', '\n', '\r\n', '\x1b[1m', ' ');
  fc.assert(
    fc.property(fc.array(piece), fc.integer({ min: 1, max: 5 }), (pieces, size) => {
      const [document, text] = [new ConsoleDocument(), pieces.join('')];
      for (let at = 0; at < text.length; at += size) {
        document.write(text.slice(at, at + size));
        document.advance();
      }
      expect(document.linesFrom(0) + document.unfinished).toBe(text.replaceAll('\x1b[1m', '').replaceAll('\r', ''));
    }),
  );
});

test('a document forgets the oldest of a flood', () => {
  const document = new ConsoleDocument();
  for (let round = 0; round < 3; round++) {
    document.write(`${'y'.repeat(99)}\n`.repeat(1e5));
    while (document.isBehind) document.advance();
  }
  expect(document.settled - document.start).toBeLessThan(3e6);
  expect(() => document.get(0, 1)).toThrow('no text');
});
