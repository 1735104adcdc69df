import { splitList } from '../menus/lists';
import type { Scope } from '../menus/model';
import { quoted } from '../text/printable';
import { conditionsOf, type Values } from './entry';
import { combine, expression, STATE_TEST } from './expression';
import { alsoCalled, text, textList } from './fields';
import { readObjectClasses } from './object-classes';
import type { Reading } from './reading';

const SCOPING_ATTRIBUTES = {
  subsystemconfigurationid: alsoCalled(
    textList('Ids of subsystem configurations, such as ssh.files.'),
    'subsystemfactoryid',
  ),
  subsystemconfigurationCategory: alsoCalled(
    textList('Categories of subsystem configurations, such as files.'),
    'subsystemfactoryCategory',
  ),
  systemTypes: textList('System types, by name or id.'),
  namefilter: text('A generic name that the name must fit: * is any text, ? is one character, %ast. is a star.'),
  typecategoryfilter: textList('Type categories, such as files.'),
  typefilter: textList('Types of resource, such as file or folder.'),
  subtypefilter: textList("Subtypes: root, subfolder, or a file's extension."),
  subsubtypefilter: textList('Sub-subtypes.'),
};

export const SCOPE_FIELDS = {
  objectClass: textList('Kinds of node: connection, subsystem, pool, filter, resource (the default) or view.'),
  ...SCOPING_ATTRIBUTES,
  filter: alsoCalled(conditionsOf(STATE_TEST, 'Object states that every selected object must have.'), 'filters'),
  visibility: expression('It shows only if this holds for every selected object.'),
};

const BUILT_IN =
  /^(files?|folder|subfolder|root|commands|shells|processes|jobs|(local|ssh|ftp)\.(files|shells|processes))$/;

/** `File` is an easy slip for `file`, and would silently fit nothing. */
function warnOfCapitals(key: string, list: string, line: number, reading: Reading): void {
  for (const item of splitList(list)) {
    const lower = item.toLowerCase();
    if (item === lower || !BUILT_IN.test(lower)) continue;
    reading.warn(line, `Letter case counts in ${quoted(key)}. Did you mean ${quoted(lower)}, not ${quoted(item)}?`);
  }
}

export function buildScope(
  values: Values<typeof SCOPE_FIELDS>,
  line: number,
  reading: Reading,
  defaultKinds: Scope['kinds'] = ['resource'],
): Scope {
  const { objectClass, filter, visibility } = values;
  const scope: Scope = { kinds: defaultKinds, filters: filter, ...(visibility && { visibility }) };
  for (const key of Object.keys(SCOPING_ATTRIBUTES) as (keyof typeof SCOPING_ATTRIBUTES)[]) {
    const given = values[key];
    if (given === undefined) continue;
    scope[key] = given;
    if (key !== 'namefilter') warnOfCapitals(key, given, line, reading);
  }
  if (objectClass === undefined) return scope;
  const classes = readObjectClasses(objectClass, reading, line);
  scope.objectClass = objectClass;
  if (classes.some(({ name }) => name.toLowerCase() === 'view')) return { ...scope, kinds: ['view'] };
  scope.kinds = [...new Set(classes.flatMap(({ kinds }) => kinds))];
  if (classes.some(({ typeCategory }) => typeCategory)) scope.classes = combine('or', classes);
  return scope;
}
