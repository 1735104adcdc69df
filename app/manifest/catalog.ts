import type { Contribution } from '../menus/model';
import type {
  BuildHookDeclaration,
  CliCommandDeclaration,
  ConfigurationDeclaration,
  ConsoleListenerDeclaration,
  Extension,
  NameValidatorDeclaration,
  Problem,
  PropertyPageDeclaration,
  SharedObjectDeclaration,
  SystemTypeDeclaration,
} from './model';

export interface PluginInfo {
  id: string;
  name: string;
  version: string;
  description?: string;
  vendor?: string;
  /** A built-in one has no folder and can't be disabled. */
  origin: 'builtin' | 'bundled' | 'user';
  folder?: string;
  /** `installed` until its code is first used. `failed` if its manifest or its code can't be loaded. */
  state: 'disabled' | 'installed' | 'activated' | 'failed';
  counts: { contributions: number; actions: number };
  problems: Problem[];
}

/** All plug-ins, and what the enabled ones declare. Plain data. */
export interface Catalog {
  plugins: PluginInfo[];
  contributions: Contribution[];
  propertyPages: PropertyPageDeclaration[];
  /** By priority. */
  configurations: ConfigurationDeclaration[];
  systemTypes: SystemTypeDeclaration[];
  sharedObjects: SharedObjectDeclaration[];
  consoleListeners: ConsoleListenerDeclaration[];
  /** In the order in which they are called. */
  buildHooks: BuildHookDeclaration[];
  nameValidators: NameValidatorDeclaration[];
  cliCommands: CliCommandDeclaration[];
  extensions: Extension[];
}
