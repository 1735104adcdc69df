import type { Contribution, Expression, MenuEnvironment, Scope, Subject } from '../model';
import { contribution, ENVIRONMENT, file, SSH } from './subjects';

export interface MenuLoad {
  contributions: Contribution[];
  /** Files with distinct names, three extensions and two modes. */
  selection: Subject[];
  environment: MenuEnvironment;
}

const state = (name: string, value: string): Expression => ({ op: 'objectState', name, value });
const not = (operand: Expression): Expression => ({ op: 'not', operand });
const and = (...operands: Expression[]): Expression => ({ op: 'and', operands });
const or = (...operands: Expression[]): Expression => ({ op: 'or', operands });

const STEM = 'quarterly-report-';
const PATHS = ['additions', 'group.build', 'menu.openwith/additions', 'group.search', 'menu.new/additions'];

/** One of about 130 patterns that fit every name. */
function fittingPattern(n: number): string {
  const cut = n % STEM.length;
  return `${STEM.slice(0, cut)}*${STEM.slice(cut, cut + (n % 11))}*`;
}

// The first five fit the whole selection, the next two a part of it, and the rest none of it.
const SCOPES: ((n: number) => Partial<Scope>)[] = [
  (n) => ({ typefilter: 'file', namefilter: fittingPattern(n) }),
  (n) => ({
    systemTypes: `Linux;Type${n}`,
    visibility: and(state('isfile', 'true'), not(state('name', `draft${n}*`))),
  }),
  (n) => ({ subsystemconfigurationid: 'ssh.*', filters: [{ name: 'extension', value: `log,txt,csv,x${n}` }] }),
  (n) => ({
    visibility: or(state('absolutePath', `/srv/other${n}/*`), state('istext', 'true'), state(`flag${n}`, 'on')),
  }),
  (n) => ({
    namefilter: n % 100 === 4 ? `${'?'.repeat(1 + ((n / 100) | 0))}*.???` : '*.*',
    typecategoryfilter: 'files',
  }),
  (n) => ({ namefilter: `${STEM}${n % 2 ? '' : n}*.log` }),
  (n) => ({ visibility: and(not(state('name', `${STEM}${n}*`)), state('classification', '*file*')) }),
  (n) => ({ namefilter: `*.ext${n}` }),
  (n) => ({ namefilter: `build${n}*`, typefilter: 'file' }),
  (n) => ({ namefilter: `*part${n}*.?z` }),
  (n) => ({ subsystemconfigurationid: `vendor${n}.files` }),
  (n) => ({ systemTypes: `Windows,Type${n}` }),
  (n) => ({ typefilter: 'folder', subtypefilter: `sub${n}*` }),
  (n) => ({ kinds: ['connection', 'subsystem'], namefilter: `host${n}` }),
  (n) => ({ visibility: or(state('isarchive', 'true'), state('owner', `user${n}`)) }),
  (n) => ({ filters: [{ name: 'name', value: `notes${n}.md` }] }),
  (n) => ({ subsystemconfigurationCategory: 'jobs', namefilter: `job${n}` }),
  (n) => ({ visibility: and(state('connected', 'true'), state('size', `${n}.5`)) }),
  (n) => ({ visibility: { op: 'pluginState', id: `plugin${n}`, value: 'activated' } }),
  (n) => ({ subtypefilter: `e${n}` }),
];

function enablement(n: number): Expression | undefined {
  return [
    and(state('canwrite', 'true'), not(state('absolutePath', `/srv/data/${STEM}${n}.log`))),
    or(state('isexecutable', 'false'), state('name', `${STEM}${n}*`)),
    undefined,
  ][n % 3];
}

/** A load for benchmarks, the same on every call. A quarter of the contributions fit the whole selection. */
export function generateLoad(contributionCount = 2000, fileCount = 10_000): MenuLoad {
  const contributions = Array.from({ length: contributionCount }, (_, n) => {
    const menu = { id: `menu${n % 60}`, label: `Tools ${n % 60}`, separators: ['main'] };
    const hasMenu = n % 7 === 0;
    const action = {
      id: `action${n}`,
      label: `Action number ${n}`,
      menubarPath: hasMenu ? `${menu.id}/main` : PATHS[n % PATHS.length],
      enablesFor: ['+', '*', '1', '2+', '+', '+', undefined][n % 7],
      enablement: enablement(n),
    };
    return contribution(SCOPES[n % SCOPES.length]?.(n) ?? {}, [action], hasMenu ? [menu] : []);
  });
  const selection = Array.from({ length: fileCount }, (_, n) =>
    file(`/srv/data/${STEM}${n}.${['log', 'txt', 'csv'][n % 3]}`, SSH, {
      size: n,
      mode: n % 50 === 49 ? 0o755 : 0o644,
    }),
  );
  return { contributions, selection, environment: ENVIRONMENT };
}
