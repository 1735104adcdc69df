import type { Json } from '../api/types/common';
import type { ConsolePattern } from '../api/types/console';
import type { Contribution, Scope } from '../menus/model';

export interface Problem {
  file: string;
  line: number;
  severity: 'error' | 'warning';
  message: string;
}

export interface PropertyPageDeclaration {
  id: string;
  pluginId: string;
  name: string;
  class?: string;
  icon?: string;
  scope: Scope;
  unavailable?: string;
}

export interface FilterTypeDeclaration {
  id: string;
  /** As in New > Team Filter. */
  name: string;
  icon?: string;
}

export interface DefaultFilterDeclaration {
  name: string;
  strings: string[];
  type?: string;
  icon?: string;
  /** It can't be changed, renamed or deleted. */
  locked?: boolean;
}

export interface ConfigurationDeclaration {
  id: string;
  pluginId: string;
  name: string;
  description?: string;
  class?: string;
  category: string;
  vendor?: string;
  /** Our short ids (`linux`) or generic names. Empty means every system type. */
  systemTypeIds: string[];
  /** Lower comes first in the tree. */
  priority: number;
  icon?: string;
  iconlive?: string;
  /** Configurations that read the same filter strings name the same family and share pools. The default is `id`. */
  filterFamily: string;
  /** Never empty. The first is the default. */
  filterTypes: FilterTypeDeclaration[];
  defaultFilters: DefaultFilterDeclaration[];
  unavailable?: string;
}

/** A value that each connection of a system type can have. It is stored as text. */
export interface SettingDeclaration {
  id: string;
  label: string;
  type: 'text' | 'number' | 'checkbox' | 'choice';
  default?: string;
  choices: { value: string; label: string }[];
  hint?: string;
  advanced?: boolean;
}

export interface SystemTypeDeclaration {
  id: string;
  pluginId: string;
  name: string;
  description?: string;
  icon?: string;
  /** Whether its file names tell upper from lower case. */
  caseSensitive: boolean;
  defaultPort?: number;
  /** False if its hosts run no commands. */
  shell?: boolean;
  settings?: SettingDeclaration[];
}

export interface SharedObjectDeclaration {
  pluginId: string;
  name: string;
  class: string;
  description: string;
  properties: Record<string, string>;
}

export interface ConsoleListenerDeclaration extends ConsolePattern {
  pluginId: string;
  class?: string;
  line: number;
}

export interface CliCommandDeclaration {
  /** The one or two words that are typed. */
  id: string;
  pluginId: string;
  class: string;
  description?: string;
  arguments?: string;
  options: { flags: string; description?: string; repeat?: boolean }[];
  raw?: boolean;
  help?: string;
  line: number;
}

export interface BuildHookDeclaration {
  id: string;
  pluginId: string;
  name: string;
  class: string;
  line: number;
}

export interface ValidatorDeclaration {
  id: string;
  pluginId: string;
  class: string;
  scope: Scope;
  line: number;
}

/** An entry under an extension point that a plug-in declared. */
export interface Extension {
  /** The full id of the point. */
  point: string;
  pluginId: string;
  /** In XML: the attributes, with the element's name as `element` and its elements as `children`. */
  data: { [key: string]: Json };
  /** The line of the manifest where it stands. */
  line?: number;
}

/** What one plug-in declares, or all of them. */
export interface Declarations {
  contributions: Contribution[];
  propertyPages: PropertyPageDeclaration[];
  configurations: ConfigurationDeclaration[];
  systemTypes: SystemTypeDeclaration[];
  sharedObjects: SharedObjectDeclaration[];
  consoleListeners: ConsoleListenerDeclaration[];
  buildHooks: BuildHookDeclaration[];
  nameValidators: ValidatorDeclaration[];
  saveValidators: ValidatorDeclaration[];
  cliCommands: CliCommandDeclaration[];
  extensions: Extension[];
}

/** What `plugin.json` and `plugin.xml` both read into. */
export interface Manifest extends Declarations {
  id: string;
  name: string;
  version: string;
  description?: string;
  vendor?: string;
  /** Where a repository lists it. */
  category?: string;
  /** The range of the plug-in API that it needs. */
  apiVersion?: string;
  /** The file of its code, relative to its folder. */
  main: string;
  /** The points that it declares, by full id: `PLUGIN_ID.NAME`. */
  extensionPoints: { id: string; name: string }[];
}
