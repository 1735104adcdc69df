import { quoted } from '../text/printable';
import type { Field, Schema } from './fields';
import type { Reading } from './reading';
import { didYouMean } from './suggest';
import { itemsOf, type Member, Refusal, type Tree } from './tree';

type Fields = Record<string, Field<unknown>>;

export type Values<F extends Fields> = { [Key in keyof F]: F[Key] extends Field<infer T> ? T : never };

/** One kind of object in a manifest. */
export interface Entry<T> {
  noun: string;
  schema: Schema;
  read(node: Tree, reading: Reading): T;
}

function schemaOf(fields: Fields): Schema {
  const all = Object.entries(fields);
  const properties = all.map(([key, { schema }]) => [key, schema] as const);
  const needed = all.filter(([, field]) => field.required).map(([key]) => key);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(needed.length > 0 && { required: needed }),
    additionalProperties: false,
  };
}

/**
 * Keys are read in any letter case, and `null` counts as absent. `ignored` are keys of Eclipse that mean
 * nothing here and need no warning.
 */
export function entry<F extends Fields, T>(
  noun: string,
  fields: F,
  build: (values: Values<F>, line: number, reading: Reading) => T,
  ignored: string[] = [],
): Entry<T> {
  const all = Object.entries(fields);
  const keys = new Map<string, string>(ignored.map((key) => [key.toLowerCase(), '']));
  for (const [key, { aliases = [] }] of all) for (const name of [key, ...aliases]) keys.set(name.toLowerCase(), key);

  function sort(members: Member[], reading: Reading): Map<string, Member[]> {
    const byKey = new Map<string, Member[]>();
    for (const member of members) {
      const key = keys.get(member.key.trim().toLowerCase());
      if (key === undefined) {
        const hint = didYouMean(member.key, Object.keys(fields));
        reading.warn(member.line, `${quoted(member.key)} is not known in this ${noun}, and is ignored.${hint}`);
      } else if (member.node.kind !== 'scalar' || member.node.value !== null) {
        const earlier = byKey.get(key);
        if (earlier) earlier.push(member);
        else byKey.set(key, [member]);
      }
    }
    return byKey;
  }

  return {
    noun,
    schema: schemaOf(fields),
    read(node, reading): T {
      if (node.kind !== 'object') throw new Refusal(node.line, `This ${noun} must be an object with named values.`);
      const byKey = sort(node.members, reading);
      const values: Record<string, unknown> = {};
      for (const [key, field] of all) {
        const found = field.read(byKey.get(key) ?? [], reading);
        if (found !== undefined) values[key] = found;
        else if (field.required) throw new Refusal(node.line, `This ${noun} needs ${quoted(key)}.`);
      }
      return build(values as Values<F>, node.line, reading);
    },
  };
}

/** The value of a key of an object, ahead of reading it. */
export function peek(node: Tree, key: string): string | undefined {
  const found =
    node.kind === 'object' && node.members.filter((member) => member.key.trim().toLowerCase() === key).at(-1)?.node;
  return (found && found.kind === 'scalar' && String(found.value ?? '').trim()) || undefined;
}

function leftOut(noun: string, node: Tree): string {
  const id = peek(node, 'id') ?? peek(node, 'name');
  return id === undefined ? 'It is left out.' : `The ${noun} ${quoted(id)} is left out.`;
}

/** A bad item is reported and left out; the others load. */
export function listOf<T>({ noun, schema, read }: Entry<T>, description: string): Field<T[]> {
  return {
    schema: { description, type: 'array', items: schema },
    read: (members, reading) =>
      members
        .flatMap((member) => itemsOf(member.node))
        .flatMap(
          (node) =>
            reading.attempt(
              () => [read(node, reading)],
              () => leftOut(noun, node),
            ) ?? [],
        ),
  };
}

/** A bad item takes its parent with it, which would otherwise apply more widely than meant. */
export function conditionsOf<T>({ schema, read }: Entry<T>, description: string): Field<T[]> {
  return {
    schema: { description, type: 'array', items: schema },
    read: (members, reading) => members.flatMap((member) => itemsOf(member.node)).map((node) => read(node, reading)),
  };
}
