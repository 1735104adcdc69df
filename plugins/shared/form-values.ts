import type { Choice, FormValues } from '../../app/api';

export function textIn(values: FormValues, id: string): string {
  const value = values[id];
  return typeof value === 'string' ? value.trim() : '';
}

export function checkedIn(values: FormValues, id: string): string[] {
  const value = values[id];
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

export function choicesOf<T extends { name: string }>(items: T[], keyOf: (item: T) => string): Choice[] {
  return items.map((item) => ({ value: keyOf(item), label: item.name }));
}
