import type { ActionDeclaration, Contribution, Expression, Scope } from '../menus/model';
import type { Workspace } from '../profiles/model';
import { compileCommandFor, isOffered, type Library, readLibrary } from './library';
import {
  COMPILE_COMMAND,
  type CompileCommand,
  type FileType,
  NO_EXTENSION,
  type Runnable,
  USER_ACTIONS_PLUGIN,
  type UserAction,
} from './model';

export const COMPILE = 'yonder.compile';
export const COMPILE_KEY = 'Mod+F9';
export const COMPILE_PROMPTED = 'yonder.compilePrompted';

const state = (name: string, value: string): Expression => ({ op: 'objectState', name, value });
const not = (operand: Expression): Expression => ({ op: 'not', operand });

function joined(op: 'and' | 'or', operands: Expression[]): Expression {
  return operands.length === 1 && operands[0] ? operands[0] : { op, operands };
}

/** With no patterns it holds for nothing. */
function namedLike(patterns: string[]): Expression {
  const generic = patterns.filter((pattern) => pattern !== NO_EXTENSION);
  const bare = generic.length < patterns.length ? [not(state('genericName', '*.*'))] : [];
  const listed = generic.length > 0 ? [state('genericName', generic.join(', '))] : [];
  return patterns.length === 0 ? not(state('genericName', '*')) : joined('or', [...listed, ...bare]);
}

function scopeOf({ data }: Runnable, typefilter: string | undefined, rules: Expression[]): Scope {
  return {
    kinds: ['resource'],
    subsystemconfigurationCategory: 'files',
    systemTypes: data.systemTypes?.join(', ') || undefined,
    typefilter,
    filters: [],
    // No command reaches what is inside an archive.
    visibility: joined('and', [...rules, state('isvirtual', 'false'), state('hasShell', 'true')]),
  };
}

export function actionScope(action: UserAction, fileTypes: FileType[]): Scope {
  const { on, patterns = [], fileTypes: wanted = [] } = action.data;
  const rules = patterns.length > 0 ? [namedLike(patterns)] : [];
  if (wanted.length > 0 && on !== 'folder') {
    const ofType = namedLike(fileTypes.flatMap(({ id, data }) => (wanted.includes(id) ? data.patterns : [])));
    rules.push(on === 'file' ? ofType : joined('or', [ofType, state('isdirectory', 'true')]));
  }
  return scopeOf(action, on, rules);
}

export function compileScope(command: CompileCommand, extensions = command.data.extensions): Scope {
  return scopeOf(command, 'file', [namedLike(extensions.map((extension) => `*.${extension}`))]);
}

export function slugOf(name: string): string {
  return (
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}+]+/gu)
      ?.join('-') ?? 'action'
  );
}

/** What `yonder run` calls each, by the item's id: `user.count-lines`, `compile.gcc`. */
export function actionIds(items: Runnable[]): Map<string, string> {
  const ids = new Map<string, string>();
  const taken = new Set<string>();
  for (const { id, type, data } of items) {
    const wanted = `${type === COMPILE_COMMAND ? 'compile' : 'user'}.${slugOf(data.name)}`;
    let free = wanted;
    for (let count = 2; taken.has(free); count++) free = `${wanted}.${count}`;
    taken.add(free);
    ids.set(id, free);
  }
  return ids;
}

/** The item as a plug-in would declare it. */
export function declarationOf(item: Runnable, id: string): ActionDeclaration {
  const { name, command, comment, promptFirst, refreshAfter, invokeOnce } = item.data;
  return {
    id,
    key: `${USER_ACTIONS_PLUGIN}/${id}/${item.id}`,
    label: promptFirst && !name.endsWith('…') ? `${name}…` : name,
    tooltip: comment || command,
    menubarPath: item.type === COMPILE_COMMAND ? 'menu.compile/commands' : 'menu.useractions/actions',
    enablesFor: item.type === COMPILE_COMMAND ? undefined : item.data.enablesFor,
    enablement: state('offline', 'false'),
    command,
    promptFirst,
    refreshAfter,
    invokeOnce,
  };
}

export function contributionOf(scope: Scope, ...actions: ActionDeclaration[]): Contribution {
  return {
    id: actions[0]?.key ?? '',
    pluginId: USER_ACTIONS_PLUGIN,
    source: { file: '', line: 0 },
    scope,
    menus: [],
    actions: actions.map((action) => ({ ...action, helpContextId: 'user-actions' })),
  };
}

/** A compile command goes through a class, which notes that it was used. */
function compileContributions(command: CompileCommand, id: string, library: Library): Contribution[] {
  const through = (actionId: string): ActionDeclaration => ({
    ...declarationOf(command, actionId),
    command: undefined,
    class: 'compile',
  });
  const listed = contributionOf(compileScope(command), through(id));
  const usual = command.data.extensions.filter((extension) => compileCommandFor(library, extension) === command);
  if (usual.length === 0) return [listed];
  const again = through(COMPILE);
  return [
    listed,
    contributionOf(
      compileScope(command, usual),
      {
        ...again,
        label: `Compile (${command.data.name})`,
        menubarPath: 'group.build',
        icon: 'hammer',
        accelerator: COMPILE_KEY,
      },
      {
        ...through(COMPILE_PROMPTED),
        label: `Edit ${command.data.name} and Compile…`,
        menubarPath: 'menu.compile/manage',
      },
    ),
  ];
}

function contributionsOfLibrary(library: Library): Contribution[] {
  const [actions, commands] = [library.actions.filter(isOffered), library.compileCommands.filter(isOffered)];
  const ids = actionIds([...actions, ...commands]);
  return [
    ...actions.map((action) =>
      contributionOf(actionScope(action, library.fileTypes), declarationOf(action, ids.get(action.id) ?? '')),
    ),
    ...commands.flatMap((command) => compileContributions(command, ids.get(command.id) ?? '', library)),
  ];
}

// The menu engine compiles a contribution once, so each must stay the same object.
const made = new WeakMap<Workspace, Contribution[]>();

/** The user actions and compile commands that are neither hidden nor waiting for approval. */
export function userContributions(workspace: Workspace): Contribution[] {
  const contributions = made.get(workspace) ?? contributionsOfLibrary(readLibrary(workspace));
  made.set(workspace, contributions);
  return contributions;
}
