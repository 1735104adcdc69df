import { splitList } from '../menus/lists';
import { shortSystemTypeId } from '../menus/system-types';
import { quoted } from '../text/printable';
import { entry, listOf, peek } from './entry';
import { both, expression } from './expression';
import { alsoCalled, type Field, flag, integer, prose, required, strings, text, textList, textOf } from './fields';
import { splitLabel } from './labels';
import type {
  ConfigurationDeclaration,
  DefaultFilterDeclaration,
  FilterTypeDeclaration,
  PropertyPageDeclaration,
  SharedObjectDeclaration,
  SystemTypeDeclaration,
} from './model';
import { NODE_KINDS } from './object-classes';
import { ICON } from './popup-menus';
import type { Reading } from './reading';
import { buildScope, SCOPE_FIELDS } from './scope';
import { SETTING } from './system-settings';
import { itemsOf, Refusal, type Tree } from './tree';

const DEFAULT_PRIORITY = 1000;
const CLASS = text("The export of the plug-in's entry file that implements it.");

function needsClass<T extends { id: string; class?: string; unavailable?: string }>(
  noun: string,
  line: number,
  reading: Reading,
  declaration: T,
): T {
  if (declaration.class === undefined) {
    declaration.unavailable = `This ${noun} has no class.`;
    reading.warn(line, `The ${noun} ${quoted(declaration.id)} has no "class", so it can't be used.`);
  }
  return reading.track(noun, line, declaration);
}

export const PROPERTY_PAGE = entry(
  'property page',
  {
    id: required(text('Unique over all plug-ins.')),
    name: required(prose('Its title.')),
    class: CLASS,
    icon: ICON,
    ...SCOPE_FIELDS,
    enabledWhen: alsoCalled(
      expression('As visibility, but without objectClass it is asked of every kind of node.'),
      'enablement',
    ),
  },
  (values, line, reading): PropertyPageDeclaration => {
    const { id, name, icon, enabledWhen } = values;
    const visibility = both(values.visibility, enabledWhen);
    const scope = buildScope({ ...values, visibility }, line, reading, enabledWhen && NODE_KINDS);
    const page = { id, pluginId: reading.pluginId, name: splitLabel(name).label, class: values.class, icon, scope };
    return needsClass('property page', line, reading, page);
  },
  ['adaptable', 'category', 'keywordReference', 'selectionFilter'],
);

const FILTER_TYPE = entry(
  'filter type',
  { id: required(text('Kept with each filter.')), name: required(prose('As in New > Team Filter.')), icon: ICON },
  (type, line, reading): FilterTypeDeclaration => reading.track('filter type', line, type),
);

const DEFAULT_FILTER = entry(
  'default filter',
  {
    name: required(prose('Its text in the tree.')),
    strings: required(alsoCalled(strings('Its filter strings.', 'value'), 'string')),
    type: text('The id of one of the filter types.'),
    icon: ICON,
    locked: flag("It can't be changed, renamed or deleted."),
  },
  (filter, line, reading): DefaultFilterDeclaration => {
    if (filter.strings.length === 0) throw new Refusal(line, 'This default filter needs "strings".');
    return reading.track('default filter', line, filter);
  },
);

export const CONFIGURATION = entry(
  'subsystem configuration',
  {
    id: required(text('Unique over all plug-ins.')),
    name: required(prose('Its text in the tree.')),
    description: prose('What it offers.'),
    class: CLASS,
    category: text('What subsystemconfigurationCategory matches. The default is its id.'),
    vendor: prose('Who made it.'),
    systemTypeIds: alsoCalled(textList('The system types that have it. The default is all.'), 'systemTypes'),
    priority: integer(`Lower comes first in the tree. The default is ${DEFAULT_PRIORITY}.`, -(2 ** 31), 2 ** 31 - 1),
    icon: ICON,
    iconlive: text('Its icon while connected.'),
    filterFamily: text('Configurations of one family share filter pools. The default is its id.'),
    filterTypes: alsoCalled(listOf(FILTER_TYPE, 'Its kinds of filter. The first is the default.'), 'filterType'),
    defaultFilters: alsoCalled(listOf(DEFAULT_FILTER, 'The filters that it starts with.'), 'defaultFilter'),
  },
  (values, line, reading): ConfigurationDeclaration => {
    const systemTypeIds = splitList(values.systemTypeIds ?? '').map(shortSystemTypeId);
    const filterTypes = values.filterTypes.length > 0 ? values.filterTypes : [{ id: 'default', name: 'Filter' }];
    for (const { name, type } of values.defaultFilters) {
      if (type === undefined || filterTypes.some(({ id }) => id === type)) continue;
      reading.warn(
        line,
        `The default filter ${quoted(name)} has the type ${quoted(type)}, which is not in "filterTypes".`,
      );
    }
    return needsClass('subsystem configuration', line, reading, {
      ...values,
      pluginId: reading.pluginId,
      category: values.category ?? values.id,
      systemTypeIds: systemTypeIds.includes('*') ? [] : systemTypeIds,
      priority: values.priority ?? DEFAULT_PRIORITY,
      filterFamily: values.filterFamily ?? values.id,
      filterTypes,
    });
  },
  ['serviceType'],
);

export const SYSTEM_TYPE = entry(
  'system type',
  {
    id: required(text('Unique over all plug-ins.')),
    name: prose('What people see, and what systemTypes matches besides the id.'),
    label: prose("RSE's other word for name."),
    description: prose('Which hosts it is for.'),
    icon: ICON,
    caseSensitive: flag('Whether its file names tell upper from lower case. The default is true.'),
    defaultPort: integer('The port of a new connection.', 1, 65535),
    shell: flag('Whether its hosts run commands. The default is true.'),
    settings: alsoCalled(listOf(SETTING, 'Its own fields in the connection dialog.'), 'setting'),
  },
  ({ label, settings, ...type }, line, reading): SystemTypeDeclaration =>
    reading.track('system type', line, {
      ...type,
      id: shortSystemTypeId(type.id),
      pluginId: reading.pluginId,
      name: type.name ?? label ?? type.id,
      caseSensitive: type.caseSensitive ?? true,
      ...(settings.length > 0 && { settings }),
    }),
  ['iconLive', 'enableOffline', 'subsystemConfigurationIds'],
);

function pairsOf(node: Tree, isPair: boolean, reading: Reading): [string, string][] {
  if (node.kind !== 'object') throw new Refusal(node.line, 'A property must be an object with "name" and "value".');
  if (!isPair) return node.members.map((member) => [member.key, textOf(member.node, member.key)]);
  const [name, value] = [peek(node, 'name'), peek(node, 'value')];
  if (name && value) return [[name, value]];
  reading.warn(node.line, 'A property needs both "name" and "value". This one is left out.');
  return [];
}

const PAIR = { type: 'object', properties: { name: { type: 'string' }, value: { type: 'string' } } };
const PROPERTIES: Field<Record<string, string>> = {
  schema: {
    description: 'Pairs of name and value, as a list or as one object. A pair with an empty half is dropped.',
    type: ['array', 'object'],
    items: { ...PAIR, required: ['name', 'value'] },
    additionalProperties: { type: 'string' },
  },
  read: (members, reading) =>
    Object.fromEntries(
      members
        .flatMap(({ key, node }) =>
          itemsOf(node).flatMap((item) =>
            pairsOf(item, node.kind === 'array' || key.toLowerCase() === 'property', reading),
          ),
        )
        .filter(([name, value]) => name !== '' && value !== ''),
    ),
};

export const SHARED_OBJECT = entry(
  'shared object factory',
  {
    class: required(text("The export of the plug-in's entry file that is the instantiator.")),
    name: text('What it is created by. The default is its class.'),
    description: prose('What it makes.'),
    properties: alsoCalled(PROPERTIES, 'property'),
  },
  (values, line, reading): SharedObjectDeclaration =>
    reading.track('shared object factory', line, {
      ...values,
      pluginId: reading.pluginId,
      name: values.name ?? values.class,
      description: values.description ?? '',
    }),
);
