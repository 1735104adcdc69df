// What a transformation's plugin.xml says.
import { posix } from 'node:path';
import { decodeLegacy } from '../encodings';
import type { Folder } from '../folder';
import { LIMITS } from '../limits';
import { subtree } from '../model/node';
import { loadXml } from '../model/source';

export const START_TEMPLATE = 'templates/main.jet';

export interface Descriptor {
  id: string;
  startTemplate: string;
  modelLoader?: string;
  modelExtension?: string;
  /** The id of the transformation that has the templates that this one lacks. */
  overrides?: string;
  embeds: boolean;
  /** Without it, the standard prefixes are bound and `c:iterate` sets the context. */
  imports?: { id: string; prefix?: string; isAutomatic: boolean; line?: number }[];
}

export function plainDescriptor(folder: Folder, startTemplate: string): Descriptor {
  return { id: posix.basename(folder.path), startTemplate, embeds: true };
}

async function bundleName(folder: Folder): Promise<string | undefined> {
  const path = 'META-INF/MANIFEST.MF';
  const text = (await folder.has(path)) ? await decodeLegacy(await folder.read(path, LIMITS.templateBytes)) : '';
  return /^Bundle-SymbolicName:\s*([^;\s]+)/im.exec(text.replace(/(\r\n?|\n) /g, ''))?.[1];
}

/** Undefined if the folder is no transformation. */
export async function readDescriptor(folder: Folder): Promise<Descriptor | undefined> {
  const root = (await folder.has('plugin.xml')) ? await loadXml({ folder, path: 'plugin.xml', warn() {} }) : undefined;
  const [plugin] = root?.elements ?? [];
  const [transform] = plugin?.step('extension').flatMap((extension) => extension.step('transform')) ?? [];
  if (!plugin || !transform) {
    for (const path of [START_TEMPLATE, `${START_TEMPLATE}2`])
      if (await folder.has(path)) return plainDescriptor(folder, path);
    return undefined;
  }
  const read = (name: string, node = transform): string | undefined => node.attribute(name)?.trim() || undefined;
  const libraries = [...subtree(transform)].filter(({ name }) => name === 'importLibrary');
  return {
    id: read('id', plugin) ?? (await bundleName(folder)) ?? posix.basename(folder.path),
    startTemplate: read('startTemplate') ?? START_TEMPLATE,
    modelLoader: read('modelLoader'),
    modelExtension: read('modelExtension'),
    overrides: read('overrides'),
    embeds: read('enableEmbeddedExpressions')?.toLowerCase() === 'true',
    imports: libraries.map((node) => ({
      id: read('id', node) ?? '',
      prefix: read('usePrefix', node),
      isAutomatic: read('autoImport', node)?.toLowerCase() === 'true',
      line: node.line,
    })),
  };
}
