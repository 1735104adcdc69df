import { baseName, extensionOf } from '../files/paths';
import type { ValidatorDeclaration } from '../manifest/model';
import { fitsScope } from '../menus/scope';
import type { Place } from '../transfers/model';
import type { Explorer } from './explorer';
import { environmentOf, subjectsOf } from './menu';
import { resourceNode } from './nodes';

/** Those whose scoping fits a file or folder at this place. It need not exist, so only its path counts. */
export function validatorsFor(
  explorer: Explorer,
  point: 'nameValidators' | 'saveValidators',
  { connection, path }: Place,
  type: 'file' | 'folder',
): ValidatorDeclaration[] {
  const address = explorer.filesOf(connection);
  if (!address) return [];
  const name = baseName(path);
  const node = resourceNode(address, {
    absoluteName: path,
    name,
    type,
    subtype: type === 'file' ? extensionOf(name) : 'subfolder',
    hasChildren: type === 'folder',
    hidden: name.startsWith('.'),
  });
  const [subjects, environment] = [subjectsOf(explorer, [node]), environmentOf(explorer)];
  return explorer.state.catalog[point].filter(({ scope }) => fitsScope(scope, subjects, environment));
}
