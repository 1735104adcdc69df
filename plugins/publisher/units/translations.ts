import { posix } from 'node:path';
import type { Contents } from '../contents';
import { parseProperties } from '../formats/properties';
import type { Element } from '../formats/xml';
import { P2, provided } from './unit';

export const DEFAULT_LOCALE = 'df_LT';

export interface Translations {
  /** Such as `df_LT.name` and `de_CH.name`. */
  properties: Record<string, string>;
  provides: Element[];
}

/** The texts for those of `values` that are a `%key`, from `BASE.properties` and each `BASE_LOCALE.properties`. */
export async function translate(
  contents: Contents,
  base: string,
  values: (string | undefined)[],
): Promise<Translations> {
  const keys = values.flatMap((value) => (value?.startsWith('%') ? value.slice(1) : []));
  const translations: Translations = { properties: {}, provides: [] };
  if (keys.length === 0) return translations;
  const [folder, stem] = [posix.dirname(base), posix.basename(base)];
  for (const name of (await contents.filesIn(folder)).sort()) {
    const [fits, locale = DEFAULT_LOCALE] =
      /^(?:_([a-z]{2,3}(?:_\w+)?))?\.properties$/.exec(name.slice(stem.length)) ?? [];
    const bytes = fits && name.startsWith(stem) && (await contents.read(posix.join(folder, name)));
    if (!bytes) continue;
    const texts = parseProperties(bytes);
    const known = keys.filter((key) => texts.has(key));
    for (const key of known) translations.properties[`${locale}.${key}`] = texts.get(key)?.trim() ?? '';
    if (known.length > 0) translations.provides.push(provided(`${P2}localization`, locale, '1.0.0'));
  }
  return translations;
}
