import type { NodeKind } from '../api/types/actions';
import type { AttributeValue, Resource } from '../api/types/resources';

export type { NodeKind };

export type Expression =
  | { op: 'and' | 'or'; operands: Expression[] }
  | { op: 'not'; operand: Expression }
  | { op: 'objectState'; name: string; value: string }
  /** `kinds` is empty for a class that we don't know. */
  | { op: 'objectClass'; name: string; kinds: NodeKind[]; typeCategory?: string }
  | { op: 'systemProperty'; name: string; value: string }
  | { op: 'pluginState'; id: string; value: 'installed' | 'activated' };

/** Which objects a contribution or property page is for. Every part must fit every selected object. */
export interface Scope {
  /** `view` is for any selection, the empty one included. An empty list fits nothing. */
  kinds: (NodeKind | 'view')[];
  /** As written, for explanations. */
  objectClass?: string;
  /** Narrows `kinds` where `objectClass` names a class of RSE that has a category, such as `IRemoteFile`. */
  classes?: Expression;
  subsystemconfigurationid?: string;
  subsystemconfigurationCategory?: string;
  systemTypes?: string;
  namefilter?: string;
  typecategoryfilter?: string;
  typefilter?: string;
  subtypefilter?: string;
  subsubtypefilter?: string;
  filters: { name: string; value: string }[];
  visibility?: Expression;
}

export interface MenuDeclaration {
  id: string;
  label: string;
  path?: string;
  icon?: string;
  /** Its groups, in order. */
  separators: string[];
}

export interface ActionDeclaration {
  id: string;
  /** Unique over all plug-ins, also where two actions have one id. */
  key: string;
  label: string;
  /** The name of a built-in icon, or a `data:` address. */
  icon?: string;
  tooltip?: string;
  menubarPath?: string;
  enablesFor?: string;
  enablement?: Expression;
  /** Makes it a toggle, and is its first state. */
  state?: boolean;
  /** In the form `Ctrl+Alt+Shift+Meta+K`; `Mod` is Cmd on macOS and Ctrl elsewhere. */
  accelerator?: string;
  helpContextId?: string;
  class?: string;
  command?: string;
  /** Show the command, filled in, for the user to change before it runs. */
  promptFirst?: boolean;
  /** One command for the whole selection, not one for each object. */
  invokeOnce?: boolean;
  /** List the selection's folders again after the command. */
  refreshAfter?: boolean;
  /** Why it can't run at all. It shows greyed out, with this as its tooltip. */
  unavailable?: string;
  /** The line of the manifest that declares it. */
  line?: number;
}

export interface Source {
  file: string;
  line: number;
}

export interface Contribution {
  id: string;
  pluginId: string;
  source: Source;
  /** Of an Eclipse viewer contribution: the view that it is for. */
  targetID?: string;
  scope: Scope;
  menus: MenuDeclaration[];
  actions: ActionDeclaration[];
}

/** What the objects of one subsystem, or one connection, have in common. They share this very object. */
export interface SubjectContext {
  systemType: { id: string; name: string; shell?: boolean };
  /** Absent for a connection. */
  configuration?: { id: string; category: string };
  connected: boolean;
  offline: boolean;
  remote: boolean;
  caseSensitive: boolean;
}

/** By a path from a folder: whether it is there. */
export type Contained = Record<string, boolean>;

/** A selected object, as the rules of a menu see it. */
export interface Subject {
  kind: NodeKind;
  name: string;
  displayType: string;
  typeCategory?: string;
  hasChildren: boolean;
  context: SubjectContext;
  resource?: Resource;
  contains?: Contained;
  /** More object states, such as `canRename`. Subjects of one type share this very object. */
  states: Record<string, AttributeValue>;
}

export interface MenuEnvironment {
  /** The kept states of toggles, by action id. */
  toggles: Record<string, boolean>;
  systemProperties: Record<string, string>;
  plugins: Record<string, 'installed' | 'activated'>;
}

interface ItemBase {
  id: string;
  label: string;
  group: string;
  enabled: boolean;
  icon?: string;
  separatorBefore: boolean;
  /** The index in `label` of the letter that chooses it. */
  mnemonic?: number;
}

export interface ActionItem extends ItemBase {
  key: string;
  pluginId: string;
  tooltip?: string;
  checked?: boolean;
  accelerator?: string;
  helpContextId?: string;
}

export interface SubmenuItem extends ItemBase {
  items: MenuItem[];
}

export type MenuItem = ActionItem | SubmenuItem;

export interface Explanation {
  pluginId: string;
  contributionId: string;
  actionId: string;
  label: string;
  outcome: 'shown' | 'disabled' | 'hidden';
  /** The attribute or element that decided, such as `namefilter` or `enablesFor`. */
  rule?: string;
  /** A sentence that names the rule's value, and the object and value that failed it. */
  reason?: string;
}
