import type { ConnectionInfo, FileProvider, ResourceAdapter, Subsystem } from '../../../app/api';
import { YonderError } from '../../../app/errors';
import { isRootPath, parentPath, toWindowsPath } from '../../../app/files/paths';
import { EVERYTHING, isWindowsStyle } from '../../../app/filters/file-filter';
import { fileFilterPane } from '../../../app/filters/pane';
import { printFileFilter } from '../../../app/filters/print';
import { withArchives } from '../../archives/with-archives';
import { Resolver } from './resolver';
import { PROPERTIES, renamed } from './resources';
import { nameProblem } from './valid-name';

function sharedAdapter(files: FileProvider, connection: ConnectionInfo): Omit<ResourceAdapter, 'displayType'> {
  const problemWith = (name: string, path: string): string | undefined =>
    isRootPath(path)
      ? 'A root cannot be renamed.'
      : nameProblem(name, connection.systemType === 'windows' || isWindowsStyle(path));
  return {
    properties: PROPERTIES,
    validateName: (name, { absoluteName }) => problemWith(name, absoluteName),
    async namesInUse({ absoluteName, name: own }, { signal }) {
      const names: string[] = [];
      for await (const batch of files.list(parentPath(absoluteName), { signal })) {
        for (const { name } of batch) if (name !== own) names.push(name);
      }
      return names;
    },
    async rename(resource, newName, { signal }) {
      const problem = problemWith(newName, resource.absoluteName);
      if (problem) throw new YonderError('invalid', problem);
      const result = renamed(resource, newName);
      if (newName !== resource.name) await files.rename(resource.absoluteName, result.absoluteName, { signal });
      return result;
    },
  };
}

/** The Files subsystem over any provider. */
export function filesSubsystem(
  provider: FileProvider,
  { connection, caseSensitive }: { connection: ConnectionInfo; caseSensitive: boolean },
): Subsystem {
  const files = withArchives(provider);
  const resolver = new Resolver(files, caseSensitive);
  const shared = sharedAdapter(files, connection);
  const children: ResourceAdapter['children'] = (parent, { signal }) => resolver.children(parent, signal);
  return {
    files,
    adapters: {
      file: { ...shared, displayType: 'File', icon: 'file', children },
      folder: {
        ...shared,
        displayType: 'Folder',
        icon: 'folder',
        children,
        toFilterString: ({ absoluteName: path }) =>
          printFileFilter({
            ...EVERYTHING,
            folder: isWindowsStyle(path) ? toWindowsPath(path).replace(/\\$/, '') : path,
          }),
      },
    },
    filterPanes: { default: fileFilterPane(connection.name) },
    resolveFilterString: (filterString, { strings, signal }) => resolver.resolve(filterString, strings, signal),
    locate: (path, { signal }) => resolver.locate(path, signal),
  };
}
