import type { PropertyPageDeclaration } from '../manifest/model';
import { buildMenu } from '../menus/build-menu';
import { explainMenu } from '../menus/explain';
import type { Contribution, Explanation, MenuEnvironment, MenuItem, Subject, SubjectContext } from '../menus/model';
import { fitsScope } from '../menus/scope';
import { userContributions } from '../user-actions/contributions';
import { appearanceOf } from './appearance';
import type { Explorer } from './explorer';
import { folderOf } from './files';
import { newFilterContribution } from './filter-actions';
import type { TreeNode } from './nodes';

const NO_STATES = {};

function contextOf(explorer: Explorer, node: TreeNode): SubjectContext {
  const connection = explorer.connection(node.connection);
  const { id, name, caseSensitive, shell } = explorer.systemTypeOf(node.connection);
  const configuration = node.kind === 'connection' ? undefined : explorer.configuration(node.subsystem);
  return {
    systemType: { id, name, shell },
    configuration: configuration && { id: configuration.id, category: configuration.category },
    connected: explorer.linkOf(node).status === 'connected',
    offline: connection?.offline ?? false,
    remote: connection?.origin !== 'local',
    caseSensitive,
  };
}

function statesOf(explorer: Explorer, node: TreeNode): Subject['states'] {
  switch (node.kind) {
    case 'connection': {
      const origin = explorer.connection(node.connection)?.origin ?? '';
      return {
        origin,
        asRoot: explorer.browsesAsRoot(node.connection),
        link: explorer.linkOf(node).status,
        canRename: origin === 'saved' || origin === 'ssh-config',
        canDelete: origin === 'saved',
      };
    }
    case 'subsystem':
      return { link: explorer.linkOf(node).status };
    case 'pool': {
      const role = explorer.inventory.pool(node.pool)?.role ?? '';
      return { role, canRename: role === 'named', canDelete: role === 'named' };
    }
    case 'filter': {
      const { locked = false, prompting = false } = explorer.inventory.filter(node.filter) ?? {};
      return {
        locked,
        prompting,
        hasFolder: folderOf(explorer, node) !== undefined,
        canRename: !locked,
        canDelete: !locked,
      };
    }
    case 'resource':
      return explorer.adapterOf(node)?.states ?? NO_STATES;
  }
}

export function subjectsOf(explorer: Explorer, nodes: readonly TreeNode[]): Subject[] {
  let last: { connection: string; subsystem?: string; context: SubjectContext } | undefined;
  return nodes.map((node) => {
    const { kind, connection } = node;
    const subsystem = kind === 'connection' ? undefined : node.subsystem;
    if (last?.connection !== connection || last.subsystem !== subsystem) {
      last = { connection, subsystem, context: contextOf(explorer, node) };
    }
    const { context } = last;
    const { label: name, displayType, hasChildren } = appearanceOf(explorer, node);
    const subject: Subject = { kind, name, displayType, hasChildren, context, states: statesOf(explorer, node) };
    if (kind === 'resource') {
      subject.resource = node.resource;
      subject.contains = node.contains;
      subject.typeCategory = explorer.adapterOf(node)?.typeCategory ?? context.configuration?.category;
    }
    return subject;
  });
}

export function environmentOf({ state }: Explorer): MenuEnvironment {
  const plugins: MenuEnvironment['plugins'] = {};
  for (const { id, state: loaded } of state.catalog.plugins) {
    if (loaded === 'installed' || loaded === 'activated') plugins[id] = loaded;
  }
  return { toggles: state.workspace.preferences.toggles, systemProperties: state.systemProperties, plugins };
}

export function contributionsOf({ state }: Explorer): Contribution[] {
  return [
    ...state.catalog.configurations.map(newFilterContribution),
    ...userContributions(state.workspace),
    ...state.catalog.contributions,
    ...Object.values(state.descriptions).flatMap((found) => found.contributions),
  ];
}

/** The one menu that the popup, the palette, the keys and the command line all use. */
export function menuFor(explorer: Explorer, nodes: readonly TreeNode[]): MenuItem[] {
  return buildMenu(contributionsOf(explorer), subjectsOf(explorer, nodes), environmentOf(explorer));
}

export function explainFor(
  explorer: Explorer,
  nodes: readonly TreeNode[],
  contributions = contributionsOf(explorer),
): Explanation[] {
  return explainMenu(contributions, subjectsOf(explorer, nodes), environmentOf(explorer));
}

export function propertyPagesFor(explorer: Explorer, node: TreeNode): PropertyPageDeclaration[] {
  const [subjects, environment] = [subjectsOf(explorer, [node]), environmentOf(explorer)];
  return explorer.state.catalog.propertyPages.filter(({ scope }) => fitsScope(scope, subjects, environment));
}
