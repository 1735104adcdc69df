import { isTrue, within } from '../formats/text';
import { parseVersion } from '../formats/version';
import { attribute, type Element, parseXml, select } from '../formats/xml';
import { checkId, type Named } from './unit';

export interface Product extends Named {
  file: string;
  root: Element;
  /** What the ids of the units that configure it start with. */
  flavor: string;
  launcherName: string;
}

export function parseProduct(bytes: Uint8Array, file: string, flavor: string): Product {
  const root = parseXml(bytes, file, 'product');
  return within(file, () => {
    const launcherName = attribute(select(root, 'launcher')[0], 'name') ?? 'eclipse';
    if (/[\\/]|^\.+$/.test(launcherName)) throw new SyntaxError("the launcher's name can't be a path");
    const id = checkId(attribute(root, 'uid') ?? attribute(root, 'id'), 'the uid or id of <product>');
    return { file, root, flavor, launcherName, id, version: parseVersion(attribute(root, 'version')) };
  });
}

/** A feature with `installMode="root"` is installed beside the product, and is no part of it. */
export function listedIn({ root }: Product): Element[] {
  const type = attribute(root, 'type') ?? (isTrue(root.attributes.useFeatures) ? 'features' : 'bundles');
  const features = select(root, 'features', 'feature').filter((entry) => attribute(entry, 'installMode') !== 'root');
  return [...(type === 'bundles' ? [] : features), ...(type === 'features' ? [] : select(root, 'plugins', 'plugin'))];
}

/** One step of a touchpoint instruction. The marks of its syntax are escaped as p2 reads them. */
export function action(name: string, parameters: Record<string, string>): string {
  const escaped = (value: string): string => value.replace(/[$,:;{}]/g, (mark) => `\${#${mark.charCodeAt(0)}}`);
  const pairs = Object.entries(parameters).map(([key, value]) => `${key}:${escaped(value)}`);
  return `${name}(${pairs.join(',')});`;
}
