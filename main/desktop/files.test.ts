import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../app/desktop/settings';
import { shortcutKey } from '../../app/desktop/shortcuts';
import { YonderError } from '../../app/errors';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { Log } from './log';
import { describeError, ownWords } from './log-events';
import { Scratchpad } from './scratchpad';
import { settingsIn } from './settings';

const folderWith = (files = {}) => writeTree(scratchFolder('desktop'), files);
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

describe('settings', () => {
  const FORMAT_1 = { theme: 'dark', zoom: 125, fontSize: 14, wrapLines: true, restoreWindow: false };
  const text = JSON.stringify({ version: 1, ...FORMAT_1 });

  test.each([text, Buffer.from(`\ufeff${text}\r\n`, 'utf16le'), text.replace('"dark"', '" Dark"').replace('}', ',}')])(
    'format 1 opens whole, however it was saved (%#)',
    async (content) => {
      expect(await settingsIn(folderWith({ 'settings.json': content })).read()).toEqual({ value: FORMAT_1 });
    },
  );

  test('a bad value is named and costs no other, and unknown keys stay', async () => {
    const folder = folderWith({ 'settings.json': '{"version":1,"zoom":9000,"theme":"dark","later":1}' });
    const file = settingsIn(folder);
    const value = { ...DEFAULT_SETTINGS, theme: 'dark' };
    expect(await file.read()).toEqual({ value, problem: expect.stringContaining('"zoom"') });
    await Promise.all([file.update(() => ({ zoom: 90 })), file.update(() => ({ fontSize: 9 }))]);
    expect(JSON.parse(read(folder, 'settings.json'))).toEqual({
      version: 1,
      zoom: 90,
      theme: 'dark',
      later: 1,
      fontSize: 9,
    });
  });

  test('a damaged file is named, and copied before it is replaced', async () => {
    const folder = folderWith({ 'settings.json': '{"version":1,\n"zoom" 90}' });
    expect((await settingsIn(folder).read()).problem).toContain('line 2');
    await settingsIn(folder).update(() => ({ zoom: 80 }));
    const texts = readdirSync(folder).map((name) => read(folder, name));
    expect(texts).toEqual(['{"version":1,\n"zoom" 90}', expect.stringContaining('"zoom": 80')]);
  });

  test("a newer release's file is left alone", async () => {
    const folder = folderWith({ 'settings.json': '{"version":2}' });
    await expect(settingsIn(folder).update(() => ({ zoom: 80 }))).rejects.toThrow('newer Yonder');
    expect(read(folder, 'settings.json')).toBe('{"version":2}');
  });
});

describe('the Scratchpad', () => {
  const address = { connection: 'web1', subsystem: 'files' };
  const resource = (path) => ({ absoluteName: path, name: path.split('/').at(-1), type: 'file', hasChildren: false });
  const node = (path) => ({ kind: 'resource', ...address, resource: resource(path) });

  test('holds each node once, follows a renamed folder, and keeps what it cannot read', async () => {
    const shortcuts = [node('/a/x'), { kind: 'later' }, node('/ab')];
    const folder = folderWith({ 'scratchpad.json': JSON.stringify({ version: 1, shortcuts }) });
    const pad = new Scratchpad(folder);
    await pad.add([node('/ab'), node('/c'), node('/c'), node('/d')]);
    await pad.follow({ ...address, change: { kind: 'renamed', absoluteName: '/a', resource: resource('/b') } });
    await pad.move(shortcutKey(node('/d')), -1);
    await pad.remove([shortcutKey(node('/c'))]);
    const problem = "scratchpad.json has 1 shortcut that can't be read.";
    expect(await pad.read()).toEqual({ value: ['/b/x', '/ab', '/d'].map(node), problem });
  });

  test('refuses too many as a whole', async () => {
    const pad = new Scratchpad(folderWith());
    await expect(pad.add(Array.from({ length: 501 }, (_, n) => node(`/${n}`)))).rejects.toThrow('at most 500');
    expect((await pad.read()).value).toEqual([]);
  });
});

describe('the log', () => {
  test('is two files of at most 1 MiB, with a line for each entry', async () => {
    const full = 'x'.repeat(1024 * 1024 - 60);
    const folder = folderWith({ 'logs/yonder.log': full, 'logs/yonder.old.log': 'oldest' });
    const log = new Log(folder);
    log.write('info', 'fits');
    log.write('error', 'two\nlines');
    await log.settle();
    expect(readdirSync(join(folder, 'logs'))).toEqual(['yonder.log', 'yonder.old.log']);
    expect(read(folder, 'logs/yonder.old.log').slice(full.length)).toMatch(/^\S+ info {2}fits\n$/);
    expect(read(folder, 'logs/yonder.log')).toMatch(/^\S+ error two\\nlines\n$/);
    expect(statSync(log.path).mode & 0o777).toBe(0o600);
  });

  test.each([
    ['10.0.0.1 port 22 refused the connection. Check the port.', '10.0.0.1 port 22 refused the connection'],
    ['The connection to web1 was lost: bad password hunter2.', 'The connection to web1 was lost'],
    ['The ProxyCommand of web1 ended. It said hunter2', 'The ProxyCommand of web1 ended'],
    ['The command "sshpass -p "hunter2"" failed.', 'The command "…" failed.'],
  ])('keeps only its own words of %j', (message, kept) => {
    expect(ownWords(message)).toBe(kept);
  });

  test("has an error's code and place, but not its message", () => {
    expect(describeError(new YonderError('denied', 'hunter2'))).toBe('denied');
    const described = describeError(new TypeError('bad\n    at hunter2:1'));
    expect(described).toMatch(/^failed at .*files\.test\.ts/);
    expect(described).not.toContain('hunter2');
  });
});
