import type { Json } from '../api/types/common';
import { splitList } from '../menus/lists';
import { quoted } from '../text/printable';
import type { Reading } from './reading';
import { itemsOf, type Member, Refusal, type Tree } from './tree';

export type Schema = { [key: string]: Json };

/** One key of a manifest: how it is read, and how the JSON Schema describes it. */
export interface Field<T> {
  schema: Schema;
  /** Other keys that mean the same. */
  aliases?: string[];
  required?: boolean;
  /** `members` are all that have this key: none, one or, for a list, many. */
  read(members: Member[], reading: Reading): T;
}

function single<T>(schema: Schema, read: (member: Member, reading: Reading) => T): Field<T | undefined> {
  return {
    schema,
    read(members, reading): T | undefined {
      const last = members.at(-1);
      if (!last) return undefined;
      if (members.length > 1) reading.warn(last.line, `${quoted(last.key)} is given more than once. The last counts.`);
      return read(last, reading);
    },
  };
}

export function textOf(node: Tree, key: string): string {
  if (node.kind === 'scalar') return String(node.value);
  throw new Refusal(node.line, `${quoted(key)} must be text, not ${node.kind === 'array' ? 'a list' : 'an object'}.`);
}

/** Trimmed. Empty text counts as absent. */
export function text(description: string, schema: Schema = {}): Field<string | undefined> {
  return single({ description, type: 'string', ...schema }, ({ node, key }) => textOf(node, key).trim() || undefined);
}

/** A value to compare with, which may be empty. */
export function value(description: string): Field<string | undefined> {
  return single({ description, type: ['string', 'boolean', 'number'] }, ({ node, key }) => textOf(node, key));
}

/** `convert` sees only values that are given. It returns undefined for one that is not `expected`. */
export function refined<T>(
  field: Field<string | undefined>,
  expected: string,
  convert: (given: string, reading: Reading, line: number) => T | undefined,
): Field<T | undefined> {
  return {
    ...field,
    read(members, reading): T | undefined {
      const given = field.read(members, reading);
      const member = members.at(-1);
      if (given === undefined || !member) return undefined;
      const converted = convert(given, reading, member.line);
      if (converted !== undefined) return converted;
      throw new Refusal(member.line, `${quoted(member.key)} must be ${expected}, not ${quoted(given)}.`);
    },
  };
}

/** Text that people read, which may be a `%key`. */
export function prose(description: string): Field<string | undefined> {
  return refined(text(description), 'text', (given, reading, line) => reading.translate(given, line));
}

export function flag(description: string): Field<boolean | undefined> {
  return refined(text(description, { type: 'boolean' }), 'true or false', (given) =>
    /^(true|false)$/i.test(given) ? given.toLowerCase() === 'true' : undefined,
  );
}

export function integer(description: string, minimum: number, maximum: number): Field<number | undefined> {
  const field = text(description, { type: 'integer', minimum, maximum });
  return refined(field, `a whole number from ${minimum} to ${maximum}`, (given) => {
    const number = Number(given);
    return Number.isInteger(number) && number >= minimum && number <= maximum ? number : undefined;
  });
}

const STRING_OR_STRINGS: Schema = { type: ['string', 'array'], items: { type: 'string' } };

/** A list as an array, or as text with commas or semicolons. It is read into text. */
export function textList(description: string): Field<string | undefined> {
  return single({ description, ...STRING_OR_STRINGS }, ({ node, key }) => {
    const joined = itemsOf(node)
      .map((item) => textOf(item, key).trim())
      .join(',');
    return splitList(joined).length > 0 ? joined : undefined;
  });
}

/** Strings that are never split. As XML has no arrays, each may also be the attribute `attribute` of an element. */
export function strings(description: string, attribute: string): Field<string[]> {
  return {
    schema: { description, ...STRING_OR_STRINGS },
    read: (members) =>
      members.flatMap(({ node, key }) =>
        itemsOf(node).map((item) => {
          if (item.kind !== 'object') return textOf(item, key);
          const inner = item.members.find((member) => member.key.toLowerCase() === attribute);
          if (!inner) throw new Refusal(item.line, `${quoted(key)} needs ${quoted(attribute)}.`);
          return textOf(inner.node, attribute);
        }),
      ),
  };
}

export function required<T>(field: Field<T | undefined>): Field<T> {
  // `entry` refuses an object in which a required field reads as undefined.
  return { ...field, required: true } as Field<T>;
}

export function alsoCalled<T>(field: Field<T>, ...aliases: string[]): Field<T> {
  return { ...field, aliases };
}
