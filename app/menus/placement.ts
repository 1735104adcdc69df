import { quoted } from '../text/printable';
import { Layout, MAX_SUBMENU_DEPTH, type Place } from './layout';
import type { ActionDeclaration, Contribution } from './model';

export interface PlacementProblem {
  contribution: Contribution;
  /** Absent where it is a submenu that is misplaced. */
  action?: ActionDeclaration;
  message: string;
}

function describeFault({ menu, fault }: Place): string | undefined {
  if (!fault) return undefined;
  const within = menu.declaration ? ` in the submenu ${quoted(menu.declaration.id)}` : '';
  const cause = {
    cycle: 'would be inside itself',
    depth: `would be more than ${MAX_SUBMENU_DEPTH} submenus deep`,
    submenu: `names the submenu ${quoted(fault.name)}, which no plug-in declares`,
    group: `names the group ${quoted(fault.name)}, which does not exist${within}`,
  }[fault.kind];
  return `${cause}, so it goes to "additions".`;
}

/** Give it the contributions of all loaded plug-ins, as one may place its actions in another's submenu. */
export function findPlacementProblems(contributions: readonly Contribution[]): PlacementProblem[] {
  const layout = new Layout(contributions);
  const problems: PlacementProblem[] = [];
  for (const contribution of contributions) {
    for (const declaration of contribution.menus) {
      const menu = layout.submenus.get(declaration.id);
      const fault = describeFault(
        (menu?.declaration === declaration && menu.place) || layout.resolve(declaration.path),
      );
      if (fault) problems.push({ contribution, message: `The submenu ${quoted(declaration.id)} ${fault}` });
    }
    for (const action of contribution.actions) {
      const fault = describeFault(layout.resolve(action.menubarPath));
      if (fault) problems.push({ contribution, action, message: `The action ${quoted(action.id)} ${fault}` });
    }
  }
  return problems;
}
