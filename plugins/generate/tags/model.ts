// The c: tags that load, change and print models.
import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import type { Folder } from '../folder';
import { loadModel } from '../model/loaders';
import type { ModelSource } from '../model/source';
import { escapeXml, printXml } from '../model/xml';
import type { Tag } from '../run/tag';
import { inlineTag, standardTag } from './definition';

/** The file that one attribute names, in the transformation or, if the other says so, in the workspace. */
export async function sourceOf(
  tag: Tag,
  attribute: string,
  contextAttribute: string,
): Promise<{ folder: Folder; path: string }> {
  const given = tag.text(attribute).trim();
  const inWorkspace = /^platform:\/resource\/(.*)/s.exec(given)?.[1];
  if (inWorkspace !== undefined || tag.oneOf(contextAttribute, ['transform', 'workspace']) === 'workspace') {
    return tag.context.workspace.source(inWorkspace ?? given);
  }
  if (/^[a-z][a-z0-9+.-]*:\//i.test(given))
    throw new TagError(`${quote(given)} is a URL, and a template reads only paths.`);
  const folder = await tag.setting.transformation.folderWith(given);
  return { folder, path: folder.normalize(given) };
}

async function load(
  tag: Tag,
  from: { folder: Folder; path: string; text?: string },
  type = tag.optional('type'),
): Promise<void> {
  const { loaders, log } = tag.context;
  const warn: ModelSource['warn'] = (message, place = tag.origin) => log.add('warning', message, place);
  tag.assign([await loadModel(loaders, { ...from, warn }, { loader: tag.optional('loader')?.trim(), type })]);
}

async function loadContent(tag: Tag): Promise<void> {
  const from = { folder: tag.setting.transformation.folder, path: tag.origin.template, text: await tag.bodyText() };
  await load(tag, from, tag.optional('type') ?? 'xml');
}

async function dump(tag: Tag): Promise<void> {
  const xml = printXml(await tag.first(), tag.flag('format', true) ? '' : undefined);
  tag.out.write(tag.flag('entities', false) ? escapeXml(xml) : xml);
}

export const MODEL_TAGS = {
  set: standardTag('select name', 'optional', async (tag) =>
    tag.xpath.setAttribute(await tag.first(), tag.text('name'), await tag.bodyText()),
  ),
  load: standardTag('url var urlContext? loader? type?', 'none', async (tag) =>
    load(tag, await sourceOf(tag, 'url', 'urlContext')),
  ),
  loadContent: inlineTag('var type? loader?', 'needed', loadContent),
  addElement: standardTag('select name var?', 'none', async (tag) =>
    tag.assign([tag.xpath.addElement(await tag.first(), tag.text('name'))]),
  ),
  addTextElement: standardTag('select name var? cdata?', 'optional', async (tag) => {
    const [parent, text] = [await tag.first(), await tag.bodyText()];
    tag.assign([tag.xpath.addTextElement(parent, tag.text('name'), text, tag.flag('cdata', false))]);
  }),
  copyElement: standardTag('select toSelect name recursive? var?', 'none', async (tag) => {
    const [source, parent] = [await tag.first(), await tag.first('toSelect')];
    tag.assign([tag.xpath.copyElement(source, parent, tag.text('name'), tag.flag('recursive', true))]);
  }),
  removeElement: standardTag('select', 'none', async (tag) => tag.xpath.removeElements(await tag.nodes())),
  dump: inlineTag('select format? entities?', 'none', dump),
};
