import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allFilters, inFolder, inventoryOf, names } from './testing/workspaces';
import { emptyWorkspace } from './workspace';

const connection = (name, more = {}) => ({
  type: 'yonder.connection',
  data: { name, host: 'h', systemType: 'linux', ...more },
});
const pool = (name) => ({ type: 'yonder.filterPool', data: { name, family: 'files' } });
const filter = (name, parent, more = {}) => ({ type: 'yonder.filter', data: { name, parent, strings: [], ...more } });

function holding(own, team?, more = {}) {
  const workspace = emptyWorkspace();
  workspace.profiles[0].objects = own;
  if (team) workspace.profiles.push({ id: 't', name: 'Team', active: true, objects: team, ...more });
  return inventoryOf(workspace);
}

describe('connections', () => {
  test('are Local, then saved ones and hosts of the ssh config in natural order', () => {
    const inventory = holding({ a: connection('Web3', { host: 'web2' }), b: connection('alpha') });
    expect(names(inventory.connections)).toEqual(['Local', 'alpha', 'web2', 'Web3', 'web10']);
    expect(inventory.connection('local')).toMatchObject({ systemType: 'local', origin: 'local' });
    expect(inventory.connection('a').configured.user).toBe('deploy');
    expect(inventory.connectionNamed('WEB2')).toEqual({
      id: 'ssh-config:web2',
      name: 'web2',
      host: 'web2',
      systemType: 'linux',
      origin: 'ssh-config',
      profile: 'own',
      offline: false,
      configured: { alias: 'web2', hostName: '127.0.0.2', user: 'deploy', port: 2222 },
    });
  });

  test('a saved one hides the config host of its name, but a shared one does not', () => {
    const inventory = holding({ a: connection('web2') }, { b: connection('web10') }, { shared: inFolder('/t') });
    expect(names(inventory.connections)).toEqual(['Local', 'web2', 'web10', 'web10 (Team)']);
    expect(inventory.connectionNamed('web2').id).toBe('a');
    expect(inventory.connectionNamed('web10').id).toBe('ssh-config:web10');
  });

  test('any mix of names is made distinct, and each is found by its name', () => {
    const some = fc.array(fc.constantFrom('a', 'A', 'a (Team)', 'a (Team 2)', 'a (Personal)', 'Local', 'web2'));
    const saved = (prefix, list) => Object.fromEntries(list.map((name, at) => [prefix + at, connection(name)]));
    fc.assert(
      fc.property(some, some, fc.boolean(), (own, team, isShared) => {
        const inventory = holding(saved('o', own), saved('t', team), isShared ? { shared: inFolder('/t') } : {});
        for (const found of inventory.connections) expect(inventory.connectionNamed(found.name)).toEqual(found);
        expect(inventory.connections.filter(({ origin }) => origin === 'saved')).toHaveLength(own.length + team.length);
      }),
    );
  });

  test('an inactive profile shows nothing', () => {
    const inventory = holding({}, { a: connection('a'), p: pool('p') }, { active: false });
    expect([inventory.connection('a'), inventory.pool('p')]).toEqual([undefined, undefined]);
  });
});

test('default and private pools are there without being stored', () => {
  const inventory = holding({});
  const [first, last] = inventory.poolsOf('ssh-config:web2', 'files');
  expect(inventory.pools.map(({ family }) => family)).toEqual(['files', 'acme:teams']);
  expect(names(inventory.filtersIn(first.id))).toEqual(['My Home', 'Root']);
  expect(names(inventory.usersOf(first.id))).toEqual(['Local', 'web2', 'web10']);
  expect(inventory.pool(last.id)).toMatchObject({ role: 'private', owner: 'ssh-config:web2', name: 'web2' });
  expect(names(inventory.usersOf(last.id))).toEqual(['web2']);
});

test('an invalid object is left out and named', () => {
  const inventory = holding(
    { a: connection('a', { port: '22' }), f: filter('f', 'default:files', { strings: [1] }), b: connection('b') },
    { b: connection('twin'), 'ssh-config:web2': connection('web2'), local: connection('mine') },
  );
  expect(names(inventory.connections)).toEqual(['Local', 'b', 'web2', 'web10']);
  expect(inventory.problems).toEqual([
    'The connection "a" of the profile "Personal" is left out: its port must be a whole number from 1 to 65535.',
    'The connection "twin" of the profile "Team" is left out: another profile has the same id.',
    'The connection "web2" of the profile "Team" is left out: only your own profile can hold it.',
    'The connection "mine" of the profile "Team" is left out: its id is not allowed.',
    'The filter "f" of the profile "Personal" is left out: its strings must be text.',
  ]);
});

test('another profile cannot attach its pool to a connection that is not its own', () => {
  const reference = { type: 'yonder.poolReference', data: { connection: 'local', pool: 'p' } };
  expect(holding({}, { p: pool('p'), r: reference }).usersOf('p')).toEqual([]);
  expect(names(holding({ r: reference }, { p: pool('p') }).usersOf('p'))).toEqual(['Local']);
});

describe('after a merge', () => {
  test('a filter without its parent shows in its pool, or else in the default pool', () => {
    const inventory = holding({
      p: pool('p'),
      a: filter('a', 'gone', { pool: 'p' }),
      b: filter('b', 'gone', { pool: 'gone', family: 'acme:teams' }),
      c: filter('c', 'b'),
    });
    expect(names(inventory.filtersIn('p'))).toEqual(['a']);
    expect(inventory.filter('c')).toMatchObject({ parent: 'b', pool: inventory.defaultPool('acme:teams').id });
    expect(inventory.problems[0]).toBe('The filter "a" has lost its place, and shows in the pool "p".');
  });

  test('the private pool of a connection that is gone can still be reached', () => {
    expect(holding({ 'private:files:gone': pool('old') }).pools[2]).toMatchObject({ name: 'old', role: 'named' });
  });

  test('every filter shows exactly once, however they point at each other', () => {
    const target = fc.oneof(fc.nat(7).map(String), fc.constantFrom('p', 'q', 'gone', 'private:files:local'));
    fc.assert(
      fc.property(fc.array(fc.tuple(target, target, fc.boolean()), { maxLength: 8 }), (links) => {
        const [own, team] = [{ p: pool('p') }, { q: pool('q') }];
        for (const [id, [parent, pool, isOwn]] of links.entries()) {
          (isOwn ? own : team)[id] = filter(`f${id}`, parent, { pool });
        }
        const shown = names(allFilters(holding(own, team))).filter((name) => name.startsWith('f'));
        expect(shown.sort()).toEqual(links.map((_, id) => `f${id}`));
      }),
      { numRuns: 500 },
    );
  });

  test('a ring of 5,000 filters is cut into chains of a depth that can be walked', () => {
    const ring = Array.from({ length: 5000 }, (_, at) => [`f${at}`, filter(`f${at}`, `f${(at + 1) % 5000}`)]);
    const inventory = holding(Object.fromEntries(ring));
    expect(allFilters(inventory)).toHaveLength(5002);
    expect(Math.max(...ring.map(([id]) => inventory.filterTree.ancestorsOf(id).length))).toBe(32);
  });
});
