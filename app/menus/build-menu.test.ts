import { describe, expect, test } from 'vitest';
import { buildMenu } from './build-menu';
import { flattenMenu } from './flatten';
import { MAX_SUBMENU_DEPTH } from './layout';
import type { Contribution, MenuDeclaration } from './model';
import { findPlacementProblems } from './placement';
import { contribution, ENVIRONMENT, file, outline } from './testing/subjects';

const FILE = file('/a.txt');
const build = (...contributions: Contribution[]) => buildMenu(contributions, [FILE], ENVIRONMENT);
const at = (menubarPath: string | undefined, id = menubarPath ?? 'plain') => ({ id, menubarPath });
const menu = (id: string, path?: string, separators = ['g']): MenuDeclaration => ({ id, label: id, path, separators });
const warnings = (...contributions: Contribution[]) =>
  findPlacementProblems(contributions).map(({ message }) => message);

describe('order', () => {
  test('the standard groups, with lines between their sections', () => {
    const expected = `new goto - expandto expand open openwith browsewith - workwith - build - change - reorganize -
      reorder generate - search - connection - remoteservers - importexport - adapters - additions -
      team comparewith replacewith - properties`.split(/\s+/);
    const names = expected.filter((name) => name !== '-').sort();
    const all = contribution(
      {},
      names.map((name) => at(name === 'additions' ? name : `group.${name}`, name)),
    );
    expect(outline(build(all))).toEqual(expected);
    expect(warnings(all)).toEqual([]);
  });

  test('the seven standard cascades, each in its group', () => {
    const names = ['new', 'goto', 'expandto', 'openwith', 'browsewith', 'workwith', 'remoteservers'];
    const items = build(contribution({}, names.map((name) => at(`menu.${name}/additions`)).reverse()));
    expect(items.map(({ id, group }) => [id, group])).toEqual(names.map((name) => [`menu.${name}`, `group.${name}`]));
    expect(items.map(({ label }) => label).join()).toBe(
      'New,Go To,Expand To,Open With,Browse With,Work With,Remote Servers',
    );
  });

  test('within a group as declared, and in additions by default', () => {
    const items = build(contribution({}, [at(undefined, 'z'), at('additions', 'a')]), contribution({}, [at('', 'm')]));
    expect(items.map(({ id, group }) => `${id} ${group}`)).toEqual(['z additions', 'a additions', 'm additions']);
  });

  test('group.adapter is group.adapters', () => {
    const items = build(contribution({}, [at('group.adapters'), at('group.adapter')]));
    expect(items.map(({ group }) => group)).toEqual(['group.adapters', 'group.adapters']);
  });
});

describe('submenus', () => {
  test('have their groups in the order of their separators', () => {
    const own = contribution(
      {},
      [at('m/two'), at('m/one'), at('m/additions')],
      [menu('m', 'group.build', ['one', 'two'])],
    );
    expect(outline(build(own))).toEqual([{ m: ['m/one', '-', 'm/two', '-', 'm/additions'] }]);
  });

  test('nest, also in a standard cascade, and an empty one is left out', () => {
    const menus = [menu('b', 'a/g'), menu('a', 'menu.new/additions'), menu('empty'), menu('hollow', 'empty/g')];
    const items = build(contribution({}, [at('menu.new/a/b/g', 'deep')], menus));
    expect(outline(items)).toEqual([{ New: [{ a: [{ b: ['deep'] }] }] }]);
    expect(flattenMenu(items)[0]?.trail).toEqual(['New', 'a', 'b']);
  });

  test('with one id are one submenu, which a hidden contribution may declare', () => {
    const hidden = contribution({ namefilter: '*.c' }, [at('m/g', 'hidden')], [menu('m'), menu('lent')]);
    const first = contribution({}, [at('m/g', 'first'), at('lent/g')], [menu('m')]);
    const second = contribution({}, [at('m/h', 'second')], [menu('m', undefined, ['h'])]);
    expect(outline(build(hidden, first, second))).toEqual([{ m: ['first', '-', 'second'] }, { lent: ['lent/g'] }]);
  });

  test('an unknown group or submenu leads to additions, with a warning', () => {
    const lost = contribution(
      {},
      [at('group.lost', 'a'), at('lost/g', 'b'), at('m/lost', 'c')],
      [menu('m', 'nowhere')],
    );
    expect(build(lost).map(({ id, group }) => `${id} ${group}`)).toEqual(['m additions', 'a additions', 'b additions']);
    expect(warnings(lost)).toEqual([
      'The submenu "m" names the group "nowhere", which does not exist, so it goes to "additions".',
      'The action "a" names the group "group.lost", which does not exist, so it goes to "additions".',
      'The action "b" names the submenu "lost", which no plug-in declares, so it goes to "additions".',
      'The action "c" names the group "lost", which does not exist in the submenu "m", so it goes to "additions".',
    ]);
  });

  test('a ring is opened', () => {
    const ring = contribution({}, [at('c/g')], [menu('c', 'b/g'), menu('a', 'b/g'), menu('b', 'a/g')]);
    expect(outline(build(ring))).toEqual([{ a: [{ b: [{ c: ['c/g'] }] }] }]);
    expect(warnings(ring)).toEqual(['The submenu "a" would be inside itself, so it goes to "additions".']);
  });

  test.each(['outermost', 'innermost'])('a chain of thousands, %s first, is cut and loses no action', (first) => {
    const menus = Array.from({ length: 5000 }, (_, n) => menu(`m${n}`, n === 0 ? undefined : `m${n - 1}/g`));
    const actions = [at(`m${MAX_SUBMENU_DEPTH - 1}/g`), at('m4999/g')];
    const chain = contribution({}, actions, first === 'outermost' ? menus : menus.reverse());
    const depths = flattenMenu(build(chain)).map(({ trail }) => trail.length);
    expect([depths.length, Math.max(...depths)]).toEqual([2, MAX_SUBMENU_DEPTH]);
    expect(warnings(chain)[0]).toContain('more than 200 submenus deep');
  });
});

describe('actions', () => {
  test.each([
    [undefined, [0, 1, 2, 3, 4]],
    ['*', [0, 1, 2, 3, 4]],
    ['!', [0]],
    ['?', [0, 1]],
    ['+', [1, 2, 3, 4]],
    ['multiple', [2, 3, 4]],
    ['2+', [2, 3, 4]],
    ['3+', [3, 4]],
    ['1', [1]],
    ['3', [3]],
  ])('enablesFor %s enables for %j, and greys out otherwise', (enablesFor, counts) => {
    const all = [contribution({ kinds: ['view'] }, [{ id: 'a', enablesFor }])];
    const enabled = [0, 1, 2, 3, 4].map((count) => buildMenu(all, Array(count).fill(FILE), ENVIRONMENT)[0]?.enabled);
    expect(enabled).toEqual([0, 1, 2, 3, 4].map((count) => counts.includes(count)));
  });

  test('enablement greys out unless it holds for all', () => {
    const all = [contribution({}, [{ id: 'a', enablement: { op: 'objectState', name: 'isfile', value: 'true' } }])];
    expect(buildMenu(all, [FILE, FILE], ENVIRONMENT)).toMatchObject([{ enabled: true }]);
    expect(buildMenu(all, [FILE, file('/src/')], ENVIRONMENT)).toMatchObject([{ enabled: false }]);
  });

  test('carry their icon, tooltip, accelerator and help page', () => {
    const given = { id: 'a', icon: 'play', tooltip: 'Runs it', accelerator: 'Mod+R', helpContextId: 'run' };
    expect(build(contribution({}, [given]))).toMatchObject([{ ...given, pluginId: 'test' }]);
  });

  test('one with no code is greyed out, and its tooltip says why', () => {
    const items = build(contribution({}, [{ id: 'a', tooltip: 'Runs it', unavailable: 'No code.' }]));
    expect(items).toMatchObject([{ enabled: false, tooltip: 'No code.' }]);
  });

  test('a toggle shows its kept state, or else its first', () => {
    const all = [contribution({}, [{ id: 'kept', state: true }, { id: 'toString', state: true }, { id: 'plain' }])];
    const items = buildMenu(all, [FILE], { ...ENVIRONMENT, toggles: { kept: false, plain: true } });
    expect(flattenMenu(items).map(({ item }) => item.checked)).toEqual([false, true, undefined]);
  });

  test('mnemonics prefer the first letter, then that of another word', () => {
    const items = build(
      contribution(
        {},
        ['Copy', 'Copy Path', 'Cop', 'Open', 'Co'].map((id) => ({ id })),
      ),
    );
    expect(items.map(({ mnemonic }) => mnemonic)).toEqual([0, 5, undefined, 0, undefined]);
  });
});
