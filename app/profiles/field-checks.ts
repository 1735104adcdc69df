// Plain functions in place of a schema library: every stored object goes through them at start-up.
import { grouped } from '../text/printable';

/** What is wrong with a value, as the rest of a clause: `must be text`. `Value` is the type of what passes. */
export type Check<Value> = ((value: unknown) => string | undefined) & { readonly passes?: Value };

type ValueOf<Field> = Field extends Check<infer Value> ? Value : never;
type NeededKeys<Fields> = {
  [Key in keyof Fields]: Fields[Key] extends { isOptional: true } ? never : Key;
}[keyof Fields];

/** The data that passes a check for each of its keys. */
export type Checked<Fields> = { [Key in keyof Fields]?: ValueOf<Fields[Key]> } & {
  [Key in NeededKeys<Fields>]: ValueOf<Fields[Key]>;
};

const mustBe = (value: unknown, kind: string): string => (value === undefined ? 'is missing' : `must be ${kind}`);

export function optional<Value>(check: Check<Value>): Check<Value> & { isOptional: true } {
  const lenient: Check<Value> = (value) => (value === undefined ? undefined : check(value));
  return Object.assign(lenient, { isOptional: true as const });
}

export function text(longest: number, rule?: (value: string) => string | undefined): Check<string> {
  return (value) => {
    if (typeof value !== 'string') return mustBe(value, 'text');
    return value.length > longest ? `can have at most ${grouped(longest)} characters` : rule?.(value);
  };
}

export function listOf<Value>(check: Check<Value>, most: number): Check<Value[]> {
  return (value) => {
    if (!Array.isArray(value)) return mustBe(value, 'a list');
    if (value.length > most) return `can be at most ${grouped(most)}`;
    for (const item of value) {
      const problem = check(item);
      if (problem) return problem;
    }
    return undefined;
  };
}

export function recordOf<Value>(check: Check<Value>, most: number): Check<Record<string, Value>> {
  return (value) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? listOf(check, most)(Object.values(value))
      : mustBe(value, 'named values');
}

export const number: Check<number> = (value) => (Number.isFinite(value) ? undefined : mustBe(value, 'a number'));

export const flag: Check<boolean> = (value) =>
  typeof value === 'boolean' ? undefined : mustBe(value, 'true or false');

export const port: Check<number> = (value) =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 65535
    ? undefined
    : mustBe(value, 'a whole number from 1 to 65535');
