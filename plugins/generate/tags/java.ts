import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { formatJava, KINDS } from '../java/format';
import { IMPORTS_MARK, Imports } from '../java/imports';
import { readProperties } from '../properties';
import { Role, type Tag } from '../run/tag';
import { inlineTag, standardTag, type TagDefinition } from './definition';
import { functionTag } from './format';
import { CONTAINER, inFolder, pathOf, queueFile } from './workspace';

/** The source folder of a `java:package`, from the target. */
const SOURCE_FOLDER = new Role<string>();

const PROJECT_RULES = '.settings/org.eclipse.jdt.core.prefs';
const WORKSPACE_RULES = `.metadata/.plugins/org.eclipse.core.runtime/${PROJECT_RULES}`;

function sourceFolderOf(tag: Tag): string {
  const given = tag.optional('srcFolder');
  return given === undefined ? (SOURCE_FOLDER.around(tag) ?? CONTAINER.around(tag) ?? '') : pathOf(tag, given);
}

function packageFolderOf(tag: Tag, attribute: string): string {
  const name = tag.text(attribute).trim();
  if (!/^([\p{L}_$][\p{L}\p{N}_$]*(\.(?!$)|$))*$/u.test(name))
    throw new TagError(`${quote(name)} is not a package name.`);
  return tag.context.workspace.resolve(name.replaceAll('.', '/'), sourceFolderOf(tag));
}

function fileTag(extension: string): TagDefinition {
  return inlineTag('name template package? srcFolder? replace? encoding? derived?', 'none', (tag) => {
    const isPlaced = tag.attributes.has('package') || tag.attributes.has('srcFolder');
    const folder = isPlaced ? packageFolderOf(tag, 'package') : (CONTAINER.around(tag) ?? '');
    return queueFile(tag, tag.context.workspace.resolve(tag.text('name').trim() + extension, folder));
  });
}

function importsOf(tag: Tag): Imports {
  const { imports } = tag.setting.sheet;
  if (!imports) throw new TagError(`<${tag.node.name}> needs a <java:importsLocation> before it.`);
  return imports;
}

function importsLocation(tag: Tag): void {
  const { sheet } = tag.setting;
  if (sheet.imports) throw new TagError('A file has only one <java:importsLocation>.');
  sheet.imports = new Imports(tag.text('package').trim());
  tag.out.write(IMPORTS_MARK);
}

function merge(tag: Tag): void {
  if (tag.attributes.size > 0)
    throw new TagError('JMerge rules are not supported. Without "rules", members merge by @generated.');
  tag.setting.sheet.merge = tag.origin;
}

async function formatterSettings(tag: Tag): Promise<ReadonlyMap<string, string>> {
  const { workspace, variables } = tag.context;
  const project = tag.optional('project') ?? String(variables.get('org.eclipse.jet.resource.project.name'));
  for (const { folder, path } of [workspace.source(`${project}/${PROJECT_RULES}`), workspace.source(WORKSPACE_RULES)]) {
    const settings = await readProperties(folder, path);
    if (settings && [...settings.keys()].some((key) => key.includes('.formatter.'))) return settings;
  }
  return new Map();
}

export const JAVA_TAGS = {
  package: standardTag('name srcFolder?', 'optional', (tag) => {
    SOURCE_FOLDER.give(tag, sourceFolderOf(tag));
    return inFolder(tag, packageFolderOf(tag, 'name'));
  }),
  class: fileTag('.java'),
  resource: fileTag(''),
  importsLocation: inlineTag('package', 'none', importsLocation),
  import: functionTag('', (body, tag) => importsOf(tag).shorten(body.trim())),
  impliedImport: inlineTag('name', 'none', (tag) => importsOf(tag).imply(tag.text('name').trim())),
  merge: inlineTag('rules? rulesContext?', 'none', merge),
  format: functionTag('kind? project?', async (body, tag) =>
    formatJava(tag.setting.sheet.imports?.place(body) ?? body, tag.oneOf('kind', KINDS), await formatterSettings(tag)),
  ),
};
