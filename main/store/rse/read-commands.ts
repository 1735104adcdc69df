// RSE's user actions, named file types and compile commands, which are property sets of a profile.
import { splitList } from '../../../app/menus/lists';
import { NO_EXTENSION } from '../../../app/user-actions/model';
import { childrenOf, type RseNode } from './nodes';
import type { RseAction, RseCommands, RseCompileCommand, RseFileType } from './source';

// The first word is misspelt in RSE.
const SET_NAME = /^(?:UserActoins\.(.+)\.(Actions|FileTypes)|CompileCommand\.(.+))$/i;
const OF_A_SHELL = /^(default|local|linux|unix|windows)$/i;

function property(set: RseNode, name: string): string {
  const found = childrenOf(set, 'property').find((child) => child.name.toLowerCase() === name);
  return found?.attributes.get('value')?.trim() ?? '';
}

const isOn = (set: RseNode, name: string): boolean => property(set, name).toLowerCase() === 'true';

function setsIn(parent: RseNode): RseNode[] {
  return childrenOf(parent, 'propertyset').sort((a, b) => Number(property(a, 'order')) - Number(property(b, 'order')));
}

const nameOf = (set: RseNode): string => property(set, 'name') || set.name.trim();
const isFolderDomain = (domain: RseNode): boolean => nameOf(domain).toLowerCase() === 'folder';

/** An entry of a named type: an extension, `null` for none, or a whole name such as `makefile.null`. */
function patternOf(entry: string): string {
  if (entry === 'null') return NO_EXTENSION;
  if (entry === '*') return entry;
  return entry.includes('.') ? entry.replace(/\.null$/, '') : `*.${entry}`;
}

function fileTypeOf(set: RseNode): RseFileType {
  const isStock = property(set, 'vendor') === 'IBM' && !isOn(set, 'userchanged');
  return { name: nameOf(set), patterns: splitList(property(set, 'types')).map(patternOf), isStock };
}

function actionOf(set: RseNode, domain: RseNode, systemTypes?: string[]): RseAction {
  const types = property(set, 'filetypes').split(/\s+/).filter(Boolean);
  return {
    data: {
      name: nameOf(set),
      command: property(set, 'command'),
      comment: property(set, 'comment') || undefined,
      on: isFolderDomain(domain) ? 'folder' : 'file',
      systemTypes,
      enablesFor: isOn(set, 'singleselection') ? '1' : undefined,
      promptFirst: isOn(set, 'prompt') || undefined,
      refreshAfter: isOn(set, 'refresh') || undefined,
      invokeOnce: isOn(set, 'collect') || undefined,
    },
    typeNames: isFolderDomain(domain) || types[0] === 'ALL' ? [] : types,
    hidden: property(set, 'enable').toLowerCase() === 'false',
  };
}

/** RSE repeats a command for each extension. Here it is one, with all of them. */
function addCompileCommands(type: RseNode, found: RseCompileCommand[], systemTypes?: string[]): void {
  const extension = property(type, 'sourcetype') || nameOf(type);
  for (const set of setsIn(type)) {
    const menu = property(set, 'menu');
    const [name, command] = [nameOf(set), property(set, 'current') || property(set, 'default')];
    const [promptFirst, hidden] = [/^prompt/i.test(menu) || undefined, /^none$/i.test(menu)];
    const key = JSON.stringify([name, command, promptFirst, hidden, systemTypes]);
    const data = { name, command, promptFirst, systemTypes, refreshAfter: true, extensions: [] };
    const entry: RseCompileCommand = found.find((other) => other.key === key) ?? { key, data, hidden, lastUsedFor: [] };
    if (entry.data.extensions.push(extension) === 1) found.push(entry);
    if (property(type, 'lastcompilename') === name) entry.lastUsedFor.push(extension);
  }
}

/** Adds what the set holds to `commands`, or else answers why not. */
export function readCommandSet(set: RseNode, commands: RseCommands): string | undefined {
  const [, ofActions, part, ofCompile] = SET_NAME.exec(set.name) ?? [];
  const system = (ofActions ?? ofCompile)?.toLowerCase();
  if (system === undefined) return 'Yonder has no such settings.';
  if (!OF_A_SHELL.test(system)) return 'It is for a kind of system whose commands Yonder cannot run.';
  const systemTypes = system === 'default' ? undefined : [system];
  for (const group of childrenOf(set, 'propertyset')) {
    if (ofCompile) addCompileCommands(group, commands.compileCommands, systemTypes);
    else if (part?.toLowerCase() === 'actions') {
      for (const action of setsIn(group)) commands.actions.push(actionOf(action, group, systemTypes));
    } else if (!isFolderDomain(group)) for (const type of setsIn(group)) commands.fileTypes.push(fileTypeOf(type));
  }
  return undefined;
}
