import type { Awaitable } from '../../../app/api';
import type { Tag } from '../run/tag';
import type { AttributeDefinition, TagShape } from '../template/model';

export interface TagDefinition extends TagShape {
  run(tag: Tag): Awaitable<unknown>;
}

const XPATH = /^(select|toSelect|test|filter|initialContext)$/;
const BOOLEAN = /^(replace\?|derived|binary|regex|recursive|cdata|super|format|entities|reverse|allowDuplicates)\??$/;

/** `attributes` has names between spaces, with `?` after an optional one. The name tells the type. */
export function standardTag(attributes: string, body: TagDefinition['body'], run: TagDefinition['run']): TagDefinition {
  const definitions = (attributes.match(/\S+/g) ?? []).map((word): [string, AttributeDefinition] => {
    const name = word.replace('?', '');
    return [
      name,
      { required: name === word, type: XPATH.test(name) ? 'xpath' : BOOLEAN.test(word) ? 'boolean' : 'string' },
    ];
  });
  return { attributes: new Map(definitions), body, keepsLine: false, run };
}

/** As `standardTag`, for one whose line stays. */
export function inlineTag(...args: Parameters<typeof standardTag>): TagDefinition {
  return { ...standardTag(...args), keepsLine: true };
}
