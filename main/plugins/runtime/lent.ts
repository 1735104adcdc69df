/** What the bridge does for an object that stays on one side while the other uses it. */
export interface Lending {
  /** Plain data, set on the other side's copy before each call of a method settles. */
  properties(): object;
  /** The other side has dropped it, or has ended. */
  release(): void;
}

const lendings = new WeakMap<object, Lending>();

export function lend<T extends object>(value: T, lending: Lending): T {
  lendings.set(value, lending);
  return value;
}

export function lendingOf(value: unknown): Lending | undefined {
  return typeof value === 'object' && value !== null ? lendings.get(value) : undefined;
}
