// The f: tags for texts in several languages.
import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { withinOutputLimit } from '../limits';
import { readProperties } from '../properties';
import { perRun } from '../run/context';
import { Role, type Tag } from '../run/tag';
import type { Transformation } from '../run/transformation';
import { standardTag } from './definition';

interface Bundle {
  transformation: Transformation;
  basename: string;
}

const BUNDLE = new Role<Bundle>();
const PARAMETERS = new Role<string[]>();

const stateOf = perRun(() => ({
  /** Language, country and variant, as far as they are known. */
  locale: (/^([a-z]+)(?:-[A-Z][a-z]{3})?(?:-([A-Z]{2})\b)?/.exec(Intl.DateTimeFormat().resolvedOptions().locale) ?? [])
    .slice(1)
    .filter(Boolean),
  bundle: undefined as Bundle | undefined,
  texts: new Map<string, Promise<Map<string, string>>>(),
}));

export function localeOf(tag: Tag): string {
  return stateOf(tag.context).locale.slice(0, 2).filter(Boolean).join('-');
}

/** The base file first, so that each more exact one overrides it. */
async function readBundle({ transformation, basename }: Bundle, locale: string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  let isFound = false;
  const base = basename.includes('/') ? basename : basename.replaceAll('.', '/');
  for (let parts = 0; parts <= locale.length; parts++) {
    const path = `${[base, ...locale.slice(0, parts)].join('_')}.properties`;
    const pairs = await readProperties(await transformation.folderWith(path), path);
    if (pairs) isFound = true;
    for (const pair of pairs ?? []) texts.set(...pair);
  }
  if (!isFound) throw new TagError(`There is no ${quote(`${base}.properties`)} in the transformation.`);
  return texts;
}

function textsOf(tag: Tag, bundle: Bundle): Promise<Map<string, string>> {
  const { texts, locale } = stateOf(tag.context);
  const key = [bundle.transformation.folder.path, bundle.basename, ...locale].join('\0');
  const found = texts.get(key) ?? readBundle(bundle, locale);
  texts.set(key, found);
  return found;
}

function formatArgument(value: string, format: string, locale: string, fill: (pattern: string) => string): string {
  const [, type, style = ''] = /^\s*(\w*)\s*(?:,(.*))?$/s.exec(format) ?? [];
  if (type === '') return value;
  const number = value.trim() === '' ? Number.NaN : Number(value);
  const styles: Record<string, Intl.NumberFormatOptions> = {
    '': {},
    integer: { maximumFractionDigits: 0 },
    percent: { style: 'percent' },
  };
  if (type !== 'choice' && !(type === 'number' && Object.hasOwn(styles, style.trim()))) {
    throw new TagError(`The message format ${quote(format)} is not supported.`);
  }
  if (Number.isNaN(number)) throw new TagError(`The message needs a number, not ${quote(value)}.`);
  if (type === 'number') return number.toLocaleString(locale, styles[style.trim()]);
  const choices = style.split('|').map((choice) => /^([^#<]*)([#<])(.*)$/s.exec(choice) ?? []);
  const fitting = choices.filter(([, limit, sign]) =>
    sign === '<' ? number > Number(limit) : number >= Number(limit),
  );
  return fill((fitting.at(-1) ?? choices[0])?.[3] ?? '');
}

/** As Java's MessageFormat. */
function formatMessage(pattern: string, values: string[], locale: string): string {
  let length = 0;
  return pattern.replace(
    /''|'([^']*)'?|\{(\d+)(?:,((?:[^{}]|\{[^{}]*\})*))?\}/g,
    (all, quoted?: string, index?: string, format = '') => {
      if (index === undefined) return quoted ?? "'";
      const value = values[Number(index)];
      length += value?.length ?? 0;
      withinOutputLimit(length);
      return value === undefined
        ? all
        : formatArgument(value, format, locale, (inner) => formatMessage(inner, values, locale));
    },
  );
}

async function message(tag: Tag): Promise<void> {
  const bundle = BUNDLE.around(tag) ?? stateOf(tag.context).bundle;
  if (!bundle) throw new TagError('A message needs an <f:bundle> around it, or an <f:setBundle> before it.');
  const values = PARAMETERS.give(tag, []);
  const body = await tag.bodyText();
  const key = (tag.optional('key') ?? body).trim();
  const pattern = (await textsOf(tag, bundle)).get(key);
  if (pattern === undefined) throw new TagError(`The bundle ${quote(bundle.basename)} has no message ${quote(key)}.`);
  const text = values.length > 0 ? formatMessage(pattern, values, localeOf(tag)) : pattern;
  if (tag.attributes.has('var')) tag.assign(text);
  else tag.out.write(text);
}

function bundleOf(tag: Tag): Bundle {
  return { transformation: tag.setting.transformation, basename: tag.text('basename').trim() };
}

function setLocale(tag: Tag): void {
  const [, language, country = ''] = /^([a-z]{2,3})(?:[_-]([a-z]{2}|\d{3}))?$/i.exec(tag.text('value').trim()) ?? [];
  if (!language) throw new TagError(`${quote(tag.text('value'))} is not a locale, such as de or de_CH.`);
  const variant = tag.text('variant').trim();
  stateOf(tag.context).locale = [language.toLowerCase(), country.toUpperCase(), variant].slice(
    0,
    variant ? 3 : country ? 2 : 1,
  );
}

export const MESSAGE_TAGS = {
  bundle: standardTag('basename', 'needed', (tag) => {
    BUNDLE.give(tag, bundleOf(tag));
    return tag.body();
  }),
  setBundle: standardTag('basename', 'none', (tag) => {
    stateOf(tag.context).bundle = bundleOf(tag);
  }),
  setLocale: standardTag('value variant?', 'none', setLocale),
  message: standardTag('key? var?', 'optional', message),
  param: standardTag('value?', 'optional', async (tag) =>
    PARAMETERS.need(tag, 'f:message').push(tag.optional('value') ?? (await tag.bodyText())),
  ),
};
