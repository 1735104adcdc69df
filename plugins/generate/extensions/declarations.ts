// Entries of other plug-ins' manifests. JSON has named lists where plugin.xml has child elements.
import type { ExtensionEntry, Json } from '../../../app/api';
import { quote } from '../../shared/refusal';
import type { TagDefinition } from '../tags/definition';
import type { AttributeDefinition } from '../template/model';

export type Data = ExtensionEntry['data'];

const KINDS = ['emptyTag', 'functionTag', 'containerTag', 'conditionalTag', 'iteratingTag'] as const;

export interface TagDeclaration extends Omit<TagDefinition, 'run'> {
  name: string;
  kind: (typeof KINDS)[number];
  className: string;
  takesBody: boolean;
}

export function optional(data: Data, key: string): string | undefined {
  const value = data[key];
  return value === undefined || typeof value === 'object' ? undefined : String(value).trim() || undefined;
}

export function required(data: Data, ...keys: string[]): string {
  const value = keys.map((key) => optional(data, key)).find(Boolean);
  if (value === undefined) throw new Error(`It needs "${keys[0]}".`);
  return value;
}

function oneOf<Word extends string>(data: Data, key: string, words: readonly Word[], byDefault?: string): Word {
  const value = optional(data, key) ?? byDefault ?? '';
  if (words.includes(value as Word)) return value as Word;
  throw new Error(`"${key}" must be ${words.join(' or ')}, not ${quote(value)}.`);
}

export function isSet(data: Data, key: string): boolean {
  return oneOf(data, key, ['true', 'false'], 'false') === 'true';
}

export function entriesIn(data: Data, key: string, element: RegExp): Data[] {
  const objects = (list: Json | undefined): Data[] =>
    [list].flat().filter((item): item is Data => typeof item === 'object' && item !== null);
  return [...objects(data[key]), ...objects(data.children).filter((child) => element.test(String(child.element)))];
}

function readAttribute(data: Data): [string, AttributeDefinition] {
  const name = required(data, 'name');
  if (!/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(name)) throw new Error(`${quote(name)} is not a name for an attribute.`);
  const type = oneOf(data, 'type', ['string', 'boolean', 'xpath'], 'string');
  const use = oneOf(data, 'use', ['required', 'optional'], 'required');
  return [name, { required: use === 'required', type, deprecated: isSet(data, 'deprecated') }];
}

export function readTag(data: Data): TagDeclaration {
  const kind = oneOf(data, 'kind', KINDS, optional(data, 'element'));
  const isInline = kind === 'emptyTag' || kind === 'functionTag';
  const mayBeEmpty = kind === 'functionTag' || (kind === 'containerTag' && isSet(data, 'allowAsEmpty'));
  const line = oneOf(data, 'whenContainingLineIsEmpty', ['preserve', 'remove'], isInline ? 'preserve' : 'remove');
  return {
    name: required(data, 'name'),
    kind,
    className: required(data, 'class'),
    attributes: new Map(entriesIn(data, 'attributes', /^attribute$/).map(readAttribute)),
    body: kind === 'emptyTag' ? 'none' : mayBeEmpty ? 'optional' : 'needed',
    keepsLine: line === 'preserve',
    deprecated: isSet(data, 'deprecated'),
    takesBody: oneOf(data, 'processContents', ['standard', 'custom'], 'standard') === 'custom',
  };
}
