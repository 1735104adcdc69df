import type { Expression } from '../menus/model';
import { actionIds, actionScope, compileScope, declarationOf, slugOf } from './contributions';
import { COMPILE_COMMAND, type FileType, type Runnable } from './model';

function written(expression: Expression | undefined): object | undefined {
  if (!expression) return undefined;
  if (expression.op === 'not') return { not: written(expression.operand) };
  if ('operands' in expression) return { [expression.op]: expression.operands.map(written) };
  const { op, ...fields } = expression;
  return { [op]: fields };
}

/** The text of a `plugin.json` that offers the items where they show now. It needs no code, and no file types. */
export function pluginManifest(name: string, items: Runnable[], fileTypes: FileType[]): string {
  const id = slugOf(name).replaceAll('+', 'p');
  const ids = actionIds(items);
  const popupMenus = items.map((item) => {
    const scope = item.type === COMPILE_COMMAND ? compileScope(item) : actionScope(item, fileTypes);
    const { kinds: _kinds, filters: _filters, visibility, ...scoping } = scope;
    const { key: _key, ...action } = declarationOf(item, `${id}.${ids.get(item.id)}`);
    const label = action.label.replaceAll('&', '&&');
    const actions = [{ ...action, label, enablement: written(action.enablement) }];
    return { id: action.id, ...scoping, visibility: written(visibility), actions };
  });
  return `${JSON.stringify({ id, name, version: '1.0.0', popupMenus }, null, 2)}\n`;
}
