// A file or a folder, with all that is in it, as nodes.
import { posix } from 'node:path';
import type { FileEntry } from '../../../app/api';
import { quote, refusal, unless } from '../../shared/refusal';
import { TagError } from '../errors';
import { inParallel } from '../in-parallel';
import { LIMITS, pastLimit } from '../limits';
import { ModelNode } from './node';
import type { ModelSource } from './source';

export function splitName(name: string): { fileName: string; fileExtension: string } {
  const extension = posix.extname(name);
  return { fileName: name.slice(0, name.length - extension.length), fileExtension: extension.slice(1) };
}

function describe(parent: ModelNode, entry: FileEntry, path: string): ModelNode {
  const { name, type, size, modified, link } = entry;
  const node = parent.addElement(type);
  const facts = { name, ...(type === 'file' && { ...splitName(name), size }), path, location: entry.path, link };
  for (const [key, value] of Object.entries(facts)) if (value !== undefined) node.addAttribute(key, String(value));
  node.addAttribute('modified', new Date(modified).toISOString());
  return node;
}

/** Links are listed and not followed. A folder with a `.project` also answers to the step `project`. */
export async function loadResource({ folder, path, text, warn }: ModelSource): Promise<ModelNode> {
  if (text !== undefined) throw new TagError('The loader "resource" needs a file or a folder.');
  const found = await folder.find(path);
  if (!found.entry) throw refusal('not-found', `There is no file or folder ${quote(found.path)}.`);
  const root = new ModelNode('root');
  const top = describe(root, found.entry, '');
  let [level, count] = [found.entry.type === 'folder' ? [top] : [], 0];
  while (level.length > 0) {
    await inParallel(level, async (node) => {
      const location = node.attribute('location') ?? '';
      const entries = await folder.files.list(location, { signal: folder.signal }).catch(unless('denied'));
      if (!entries) warn(`${quote(location)} can't be read, so it is empty in the model.`);
      count += entries?.length ?? 0;
      if (count > LIMITS.folderEntries) throw pastLimit('The folder holds more than', LIMITS.folderEntries, 'entries');
      for (const entry of entries?.sort((a, b) => (a.name < b.name ? -1 : 1)) ?? []) {
        describe(node, entry, posix.join(node.attribute('path') ?? '', entry.name));
        if (entry.name === '.project') node.type = { names: ['project'] };
      }
    });
    level = level.flatMap((node) => node.step('folder')).filter((node) => node.attribute('link') === undefined);
  }
  return root;
}
