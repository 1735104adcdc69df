// The f: tags that change or make text.
import { randomUUID } from 'node:crypto';
import type { Awaitable } from '../../../app/api';
import { perRun } from '../run/context';
import type { Tag } from '../run/tag';
import { Indenter, repeated } from '../run/writers';
import { asString } from '../xpath/values';
import { formatDate } from './date-pattern';
import { inlineTag, standardTag, type TagDefinition } from './definition';
import { localeOf } from './messages';
import { replaceEach, replaceRegex } from './replace';

const counterOf = perRun(() => ({ last: 0 }));

/** One that turns its body into its output, and writes nothing as `<t/>`. */
export function functionTag(attributes: string, change: (body: string, tag: Tag) => Awaitable<string>): TagDefinition {
  return inlineTag(attributes, 'optional', async (tag) => {
    if (tag.node.body) tag.out.write(await change(await tag.bodyText(), tag));
  });
}

function writing(attributes: string, make: (tag: Tag) => string | number): TagDefinition {
  return inlineTag(attributes, 'none', (tag) => tag.out.write(String(make(tag))));
}

function changingCase(change: (text: string) => string): TagDefinition {
  return functionTag('offset? length?', (body, tag) => {
    const start = tag.count('offset', 0);
    const end = start + tag.count('length', body.length);
    return body.slice(0, start) + change(body.slice(start, end)) + body.slice(end);
  });
}

async function ofBodyContent(body: string, tag: Tag): Promise<string> {
  let result = '';
  await tag.restoring(['bodyContent'], async () => {
    tag.context.variables.set('bodyContent', body);
    result = asString(await tag.value());
  });
  return result;
}

export const FORMAT_TAGS = {
  lc: changingCase((text) => text.toLowerCase()),
  uc: changingCase((text) => text.toUpperCase()),
  replaceAll: functionTag('value replacement regex?', (body, tag) => {
    const [value, replacement] = [tag.text('value'), tag.text('replacement')];
    return tag.flag('regex', false)
      ? replaceRegex(body, value, replacement)
      : replaceEach(body, [value], [replacement]);
  }),
  indent: standardTag('text depth?', 'needed', (tag) => {
    const prefix = repeated(tag.text('text'), tag.count('depth', 1));
    if (!tag.out.atLineStart) tag.out.write(prefix);
    return tag.body(new Indenter(tag.out, prefix));
  }),
  strip: functionTag('', (body) => body.replace(/\s/g, '')),
  xpath: functionTag('select', ofBodyContent),
  formatNow: writing('pattern', (tag) => formatDate(tag.text('pattern'), new Date(), localeOf(tag))),
  milliseconds: writing('', () => Date.now()),
  unique: writing('', (tag) => ++counterOf(tag.context).last),
  uuid: writing('', () => randomUUID()),
};
