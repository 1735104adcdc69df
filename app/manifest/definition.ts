import type { Json } from '../api/types/common';
import { quoted } from '../text/printable';
import { BUILD_HOOK } from './build-hooks';
import { CLI_COMMAND } from './cli-commands';
import { CONSOLE_LISTENER } from './console-listeners';
import { CONFIGURATION, PROPERTY_PAGE, SHARED_OBJECT, SYSTEM_TYPE } from './declarations';
import { entry, listOf } from './entry';
import { alsoCalled, type Field, integer, prose, refined, required, text } from './fields';
import type { Extension, Manifest } from './model';
import { declaredId, isEclipsePoint } from './points';
import { CONTRIBUTION } from './popup-menus';
import type { Reading } from './reading';
import { itemsOf, type Member, toJson } from './tree';
import { NAME_VALIDATOR, SAVE_VALIDATOR } from './validators';

export const MANIFEST_VERSION = 1;

const EXTENSION_POINT = entry(
  'extension point',
  { id: required(text("Its full id is the plug-in's id, a dot, and this.")), name: prose('What it is for.') },
  ({ id, name }, _line, { pluginId }) => ({
    id: id.startsWith(`${pluginId}.`) ? id : `${pluginId}.${id}`,
    name: name ?? id,
  }),
  ['schema'],
);

const EXTENSIONS: Field<Member[]> = {
  schema: {
    description: 'Entries for the extension points that plug-ins declare, by the full id of the point.',
    type: 'object',
    additionalProperties: { type: 'array', items: { type: 'object' } },
  },
  read: (members, reading) =>
    members.flatMap(({ node, line }) => {
      if (node.kind === 'object') return node.members;
      reading.report('error', line, '"extensions" must be an object whose keys are ids of extension points.');
      return [];
    }),
};

function readExtensions({ key, line, node }: Member, declared: Set<string>, reading: Reading): Extension[] {
  const { pluginId } = reading;
  const point = key.includes('.') ? declaredId(key.trim()) : `${pluginId}.${key.trim()}`;
  if (!declared.has(point) && (isEclipsePoint(point) || !key.includes('.'))) {
    reading.warn(line, `Yonder does not support the extension point ${quoted(key)}, so nothing uses its entries.`);
  }
  return itemsOf(node).flatMap((item) => {
    if (item.kind === 'object') return { point, pluginId, data: toJson(item) as Record<string, Json>, line: item.line };
    reading.report('error', item.line, `An entry for ${quoted(point)} must be an object. It is left out.`);
    return [];
  });
}

const ID = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;

/** All of `plugin.json`. The reader and the JSON Schema both come from this. */
export const MANIFEST = entry(
  'manifest',
  {
    $schema: text('Where editors find this schema.'),
    manifestVersion: integer('The version of this format.', 1, MANIFEST_VERSION),
    id: refined(
      text("Unique over all plug-ins. The default is the folder's name."),
      'letters, digits, dots, dashes and underscores, starting with a letter or digit',
      (given) => (ID.test(given) ? given : undefined),
    ),
    name: prose('What people see. The default is its id.'),
    version: text('Its own version, such as 1.0.0.'),
    description: prose('What it does.'),
    vendor: alsoCalled(prose('Who made it.'), 'provider-name'),
    category: prose('Where a repository lists it.'),
    apiVersion: text('The range of the plug-in API that it needs to be installed, such as ^1.0.0.'),
    main: refined(text('Its entry file. The default is index.js.'), "a path inside the plug-in's folder", (given) => {
      const path = given.replaceAll('\\', '/');
      return /^\/|^[A-Za-z]:|(^|\/)\.\.(\/|$)|\0/.test(path) ? undefined : path;
    }),
    popupMenus: alsoCalled(listOf(CONTRIBUTION, 'Contributions to popup menus.'), 'popupMenu'),
    propertyPages: alsoCalled(listOf(PROPERTY_PAGE, 'Pages of the Properties dialog.'), 'propertyPage'),
    subsystemConfigurations: alsoCalled(listOf(CONFIGURATION, 'Kinds of subsystem.'), 'subsystemConfiguration'),
    systemTypes: alsoCalled(listOf(SYSTEM_TYPE, 'Kinds of host.'), 'systemType'),
    sharedObjectFactory: alsoCalled(listOf(SHARED_OBJECT, 'Descriptions of shared objects.'), 'sharedObjectFactories'),
    consolePatternMatchListeners: alsoCalled(
      listOf(CONSOLE_LISTENER, 'Patterns that make links in the output of commands and terminals.'),
      'consolePatternMatchListener',
    ),
    nameValidators: alsoCalled(
      listOf(NAME_VALIDATOR, 'Checks of the name of a new or renamed file or folder.'),
      'nameValidator',
    ),
    saveValidators: alsoCalled(
      listOf(SAVE_VALIDATOR, 'Checks of the text of a file before the editor saves it.'),
      'saveValidator',
    ),
    cliCommands: alsoCalled(listOf(CLI_COMMAND, 'Subcommands of yonder.'), 'cliCommand', 'commands'),
    buildHooks: alsoCalled(listOf(BUILD_HOOK, 'Code that is called at each state of every build.'), 'buildHook'),
    extensionPoints: alsoCalled(
      listOf(EXTENSION_POINT, 'Points that other plug-ins may extend.'),
      'extensionPoint',
      'extension-point',
    ),
    extensions: EXTENSIONS,
  },
  (values, _line, reading): Manifest => {
    const { defaults } = reading.surroundings;
    const declared = new Set(values.extensionPoints.map(({ id }) => id));
    return {
      id: reading.pluginId,
      name: values.name ?? defaults?.name ?? reading.pluginId,
      version: values.version ?? defaults?.version ?? '0.0.0',
      description: values.description,
      vendor: values.vendor ?? defaults?.vendor,
      category: values.category,
      apiVersion: values.apiVersion,
      main: values.main ?? 'index.js',
      contributions: values.popupMenus,
      propertyPages: values.propertyPages,
      configurations: values.subsystemConfigurations,
      systemTypes: values.systemTypes,
      sharedObjects: values.sharedObjectFactory,
      consoleListeners: values.consolePatternMatchListeners,
      buildHooks: values.buildHooks,
      nameValidators: values.nameValidators,
      saveValidators: values.saveValidators,
      cliCommands: values.cliCommands,
      extensionPoints: values.extensionPoints,
      extensions: values.extensions.flatMap((member) => readExtensions(member, declared, reading)),
    };
  },
  ['runtime', 'requires', 'class'],
);
