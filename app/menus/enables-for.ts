export interface CountRange {
  min: number;
  max: number;
}

const NAMED = new Map<string, CountRange>([
  ['*', { min: 0, max: Infinity }],
  ['!', { min: 0, max: 0 }],
  ['?', { min: 0, max: 1 }],
  ['+', { min: 1, max: Infinity }],
  ['multiple', { min: 2, max: Infinity }],
]);

/** How many objects may be selected, or undefined if `text` is no form of `enablesFor`. */
export function parseEnablesFor(text: string): CountRange | undefined {
  const form = text.trim().toLowerCase();
  const named = NAMED.get(form);
  if (named || !/^\d+\+?$/.test(form)) return named;
  const min = Number.parseInt(form, 10);
  return { min, max: form.endsWith('+') ? Infinity : min };
}
