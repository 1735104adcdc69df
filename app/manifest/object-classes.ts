import { splitList } from '../menus/lists';
import type { Expression, NodeKind } from '../menus/model';
import { quoted } from '../text/printable';
import type { Reading } from './reading';
import { didYouMean } from './suggest';

export type ObjectClass = Extract<Expression, { op: 'objectClass' }>;

export const NODE_KINDS: NodeKind[] = ['connection', 'subsystem', 'pool', 'filter', 'resource'];

const RSE_PACKAGE = /^(org\.eclipse\.rse|com\.ibm\.etools\.systems)\.(.*\.)?/;
const EVERYTHING = ['view', 'java.lang.object', 'org.eclipse.core.runtime.iadaptable'];

// RSE moved its classes between packages, so they go by their last part. `I` for an interface is optional.
const RSE_CLASSES: [names: RegExp, kind: NodeKind, category?: string][] = [
  [/^I?(Host|SystemConnection)$/, 'connection'],
  [/^I?(Service)?SubSystem$/, 'subsystem'],
  [/^I?(RemoteFile|FileService)SubSystem$/, 'subsystem', 'files'],
  [/^I?(RemoteCmd|ShellService)SubSystem$/, 'subsystem', 'commands'],
  [/^I?(RemoteProcess|ProcessService)SubSystem$/, 'subsystem', 'processes'],
  [/^I?SystemFilterPool(Reference)?$/, 'pool'],
  [/^I?SystemFilter(Reference)?$/, 'filter'],
  [/^(I|Abstract)?RemoteFile$/, 'resource', 'files'],
  [/^I?Remote(CommandShell|Output|Error)$/, 'resource', 'commands'],
  [/^I?RemoteProcess$/, 'resource', 'processes'],
  [/^(AbstractResource|IRemoteObjectIdentifier)$/, 'resource'],
];

function classNamed(name: string, reading: Reading, line: number): ObjectClass {
  const lower = name.toLowerCase();
  const own = EVERYTHING.includes(lower) ? NODE_KINDS : NODE_KINDS.filter((kind) => kind === lower);
  if (own.length > 0) return { op: 'objectClass', name, kinds: own };
  const [, kind, typeCategory] = RSE_CLASSES.find(([names]) => names.test(name.replace(RSE_PACKAGE, ''))) ?? [];
  if (kind) return { op: 'objectClass', name, kinds: [kind], ...(typeCategory && { typeCategory }) };
  const hint = didYouMean(name, [...NODE_KINDS, 'view']);
  reading.warn(line, `Yonder has no objects of the class ${quoted(name)}, so it fits nothing.${hint}`);
  return { op: 'objectClass', name, kinds: [] };
}

/** A list of our own kinds of node and of RSE's class names. */
export function readObjectClasses(list: string, reading: Reading, line: number): ObjectClass[] {
  return splitList(list).map((name) => classNamed(name, reading, line));
}
