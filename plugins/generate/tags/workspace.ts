// The ws: tags. They only queue: files are written when the run has ended.
import { quote } from '../../shared/refusal';
import { decode, encode } from '../encodings';
import { TagError } from '../errors';
import { LIMITS } from '../limits';
import { Role, type Tag } from '../run/tag';
import { inlineTag, standardTag } from './definition';
import { sourceOf } from './model';

/** The folder that the paths inside a tag start at, from the target. */
export const CONTAINER = new Role<string>();

export function pathOf(tag: Tag, path: string): string {
  return tag.context.workspace.resolve(path.trim(), CONTAINER.around(tag));
}

export async function inFolder(tag: Tag, path: string): Promise<void> {
  tag.context.workspace.addFolder(path, tag.origin);
  CONTAINER.give(tag, path);
  await tag.body();
}

export async function queueFile(tag: Tag, path: string): Promise<void> {
  const [replaces, encoding] = [tag.flag('replace', true), tag.optional('encoding')?.trim()];
  const { text, sheet } = await tag.sheet(tag.text('template').trim());
  tag.context.workspace.addFile({ path, origin: tag.origin, replaces, content: text, encoding, sheet });
}

function project(tag: Tag): Promise<void> {
  const { workspace } = tag.context;
  const [name, location] = [tag.text('name').trim(), tag.optional('location')?.trim()];
  if (/^\.*$|[\\/]/.test(name)) throw new TagError(`${quote(name)} is not a name for a project.`);
  if (location) workspace.placeProject(name, location);
  return inFolder(tag, workspace.resolve(name));
}

async function copyFile(tag: Tag): Promise<void> {
  const path = pathOf(tag, tag.text('target'));
  const source = await sourceOf(tag, 'src', 'srcContext');
  const [from, to] = [tag.optional('srcEncoding'), tag.optional('targetEncoding')];
  const bytes = await source.folder.read(source.path, LIMITS.modelBytes);
  tag.context.budget.output(bytes.length);
  const converts = !tag.flag('binary', false) && (from !== undefined || to !== undefined);
  const content = converts ? await encode(await decode(bytes, source.path, from), to) : bytes;
  const encoding = converts ? to : undefined;
  tag.context.workspace.addFile({ path, origin: tag.origin, replaces: tag.flag('replace', true), content, encoding });
}

export const WORKSPACE_TAGS = {
  project: standardTag('name location?', 'optional', project),
  folder: standardTag('path', 'optional', (tag) => inFolder(tag, pathOf(tag, tag.text('path')))),
  file: inlineTag('path template replace? encoding? derived?', 'none', (tag) =>
    queueFile(tag, pathOf(tag, tag.text('path'))),
  ),
  copyFile: inlineTag('src target binary? replace? srcContext? srcEncoding? targetEncoding?', 'none', copyFile),
  // Every view follows each write by itself.
  rebuildWorkspace: inlineTag('', 'none', () => undefined),
};
