// JET's paths start with a project. Here, that is a folder around the model.
import { posix } from 'node:path';
import { type Located, pathInside } from '../folder';
import { splitName } from '../model/resource';

function exists({ files }: Located, path: string, signal: AbortSignal): Promise<boolean> {
  return files.stat(path, { signal }).then(Boolean, () => false);
}

function insideTarget(model: Located, path: string, target?: Located): string | undefined {
  return target?.connection.name === model.connection.name ? pathInside(target.path, path) : undefined;
}

export interface Project extends Located {
  name: string;
  /** Its path from the target folder, if it is that folder or inside it. */
  inTarget?: string;
}

/**
 * The project is the nearest folder with a `.project`; else the folder of the target that the model is in; else the
 * model's folder. The default target is the project, or the Eclipse workspace that holds it.
 */
export async function findProject(
  model: Located,
  given: Located | undefined,
  signal: AbortSignal,
): Promise<{ project: Project; target: Located }> {
  const { type } = await model.files.stat(model.path, { signal });
  const own = type === 'folder' ? model.path : posix.dirname(model.path);
  const above = own.split('/').map((_, at, names) => names.slice(0, names.length - at).join('/'));
  const marked = await Promise.all(above.map((path) => path !== '' && exists(model, `${path}/.project`, signal)));
  const [first] = insideTarget(model, own, given)?.split('/') ?? [];
  const eclipse = above[marked.indexOf(true)];
  const path = eclipse ?? (given && first ? posix.join(given.path, first) : own);
  const isInWorkspace = !given && eclipse && (await exists(model, posix.join(path, '../.metadata'), signal));
  const target = given ?? { ...model, path: isInWorkspace ? posix.dirname(path) : path };
  return {
    project: { ...model, path, name: posix.basename(path), inTarget: insideTarget(model, path, target) },
    target,
  };
}

export function resourceVariables({ path }: Located, project: Project): [string, string][] {
  const [name, parent] = [posix.basename(path), posix.dirname(path)];
  const fullPathOf = (location: string): string =>
    posix.resolve('/', project.name, posix.relative(project.path, location));
  const facts = {
    name,
    ...splitName(name),
    fullPath: fullPathOf(path),
    location: path,
    projectRelativePath: posix.relative(project.path, path),
    'project.name': project.name,
    'parent.name': posix.basename(parent),
    'parent.fullPath': fullPathOf(parent),
    'parent.location': parent,
  };
  return Object.entries(facts).map(([key, value]) => [`org.eclipse.jet.resource.${key}`, value]);
}
