// An expression waits only for another plug-in's function, or for a breath in a long run. These helpers let one
// evaluator do both, and pay for no promise otherwise.
import type { Awaitable } from '../../../app/api';

export function after<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** One item at a time. */
export function mapInTurn<T, R>(items: readonly T[], map: (item: T, index: number) => Awaitable<R>): Awaitable<R[]> {
  const results: R[] = [];
  const finish = async (waiting: Promise<R>): Promise<R[]> => {
    results.push(await waiting);
    while (results.length < items.length) {
      const result = map(items[results.length] as T, results.length);
      results.push(result instanceof Promise ? await result : result);
    }
    return results;
  };
  for (const item of items) {
    const result = map(item, results.length);
    if (result instanceof Promise) return finish(result);
    results.push(result);
  }
  return results;
}

export function reduceInTurn<T, R>(
  items: readonly T[],
  first: R,
  fold: (sum: R, item: T) => Awaitable<R>,
): Awaitable<R> {
  let sum: Awaitable<R> = first;
  for (const item of items) sum = after(sum, (known) => fold(known, item));
  return sum;
}
