import fc from 'fast-check';
import type { Contribution, Expression, Subject, SubjectContext } from '../model';
import { contribution, file, LOCAL, node, SSH, WINDOWS } from './subjects';

const pick = fc.constantFrom;
const word = (units: string[], maxLength: number): fc.Arbitrary<string> =>
  fc.string({ unit: pick(...units), minLength: 1, maxLength });
const seldom = <T>(value: fc.Arbitrary<T>): fc.Arbitrary<T | undefined> =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 7 }, value);

const SHELLS: SubjectContext = { ...SSH, configuration: { id: 'ssh.shells', category: 'commands' }, connected: false };
const context = pick(SSH, LOCAL, WINDOWS, SHELLS);
const name = word(['a', 'A', 'b', '.', '*', '😀'], 4);
const size = fc.integer({ min: 0, max: 2 });

const subject = fc.oneof(
  {
    weight: 8,
    arbitrary: fc
      .tuple(name, pick('', '/'), context, size)
      .map(([own, end, host, bytes]) => file(`/a/${own}${end}`, host, { size: bytes })),
  },
  fc.tuple(pick('connection', 'subsystem', 'pool', 'filter'), name, context).map((given) => node(...given)),
);

/** Many files with similar names, as the engine treats more than a few in other ways. */
const crowd = fc
  .tuple(pick('', 'a', 'ab'), pick('', '.a', '.B'), context, fc.array(name, { minLength: 33, maxLength: 90 }))
  .map(([start, end, host, names]) => names.map((own) => file(`/a/${start}${own}${end}`, host)));

export const selections: fc.Arbitrary<Subject[]> = fc.oneof(
  fc.array(subject, { minLength: 1, maxLength: 3 }),
  crowd,
  fc.tuple(crowd, subject).map(([many, odd]) => [...many, odd]),
);

const nameOrStart = fc.tuple(pick('a', 'ab', 'A', ''), fc.oneof(name, pick('*'))).map((parts) => parts.join(''));
const truth = pick('true', 'false');
const STATES: Record<string, fc.Arbitrary<string>> = {
  name: nameOrStart,
  absolutePath: nameOrStart.map((rest) => `/a/${rest}`),
  extension: pick('a', 'b', 'a,B', 'a*', '*'),
  type: pick('File', 'folder', 'connection'),
  systemType: pick('Linux', 'local; Windows'),
  subsystemConfigurationId: pick('ssh.files', 'local.files,ssh.shells'),
  subsystemConfigurationCategory: pick('files', 'shells'),
  SIZE: size.map(String),
  hasChildren: truth,
  connected: truth,
  isDirectory: truth,
  canrename: truth,
  unheard: truth,
};
const state = fc.oneof(...Object.entries(STATES).map(([key, value]) => fc.record({ name: pick(key), value })));

const { expression } = fc.letrec<{ expression: Expression }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: state.map((test): Expression => ({ op: 'objectState', ...test })) },
    pick<Expression[]>(
      { op: 'objectClass', name: 'resource', kinds: ['resource'] },
      { op: 'systemProperty', name: 'os.name', value: 'Linux' },
      { op: 'pluginState', id: 'other', value: 'activated' },
    ),
    {
      weight: 2,
      arbitrary: fc.record({ op: pick('and', 'or'), operands: fc.array(tie('expression'), { maxLength: 3 }) }),
    },
    { weight: 2, arbitrary: fc.record({ op: pick('not'), operand: tie('expression') }) },
  ),
}));

const scope = fc.record({
  kinds: pick<Contribution['scope']['kinds'][]>(['resource'], ['view'], ['resource', 'connection', 'filter']),
  systemTypes: seldom(pick('*', 'Linux', 'WINDOWS;local', 'L*')),
  subsystemconfigurationid: seldom(pick('ssh.*', '*.files', 'local.files, ssh.shells')),
  subsystemconfigurationCategory: seldom(pick('files', 'shells', '*')),
  typecategoryfilter: seldom(pick('files', 'f?le*')),
  typefilter: seldom(pick('file', 'folder', 'f*')),
  subtypefilter: seldom(pick('a', 'subfolder;B', '?*')),
  namefilter: fc.option(word(['*', '*', '*', '?', 'a', 'b', '.', '%ast.'], 4), { nil: undefined, freq: 2 }),
  filters: seldom(state).map((test) => (test ? [test] : [])),
  visibility: fc.option(expression, { nil: undefined, freq: 2 }),
});

const label = fc.string({ unit: pick(...'abcAB 1.İß😀'), minLength: 1, maxLength: 6 });
const path = pick(undefined, 'group.build', 'menu.new/additions', 'x/g', 'y/g', 'x/y/g', 'z', 'lost/g', 'group.lost');
const menu = fc.record({ id: pick('x', 'y', 'z'), label, path, separators: pick([], ['g']) });
const action = fc.record({
  label,
  menubarPath: path,
  enablesFor: seldom(pick('*', '!', '?', '+', '1', '2', '2+', '40+')),
  enablement: fc.option(expression, { nil: undefined }),
});

/** Each action has its own id. Submenus may be inside themselves, and paths may lead nowhere. */
export const contributionLists: fc.Arbitrary<Contribution[]> = fc
  .array(fc.tuple(scope, fc.array(action, { minLength: 1, maxLength: 3 }), fc.array(menu, { maxLength: 2 })), {
    minLength: 4,
  })
  .map((all) =>
    all.map(([rules, actions, menus], n) =>
      contribution(
        rules,
        actions.map((given, m) => ({ ...given, id: `${n}.${m}` })),
        menus,
      ),
    ),
  );
