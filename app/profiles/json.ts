import { compareText } from '../text/natural-order';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function withSortedKeys(_key: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value;
}

/** Equal values give equal text, whatever the order of their keys. */
export function stableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, withSortedKeys, indent);
}

export function sameJson(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b) || stableJson(a) === stableJson(b);
}

export function copyJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

/** Goes no deeper than `levels` itself, so any input can be asked. */
export function isNestedDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const key in value) {
    if (isNestedDeeper((value as Record<string, unknown>)[key], levels - 1)) return true;
  }
  return false;
}
