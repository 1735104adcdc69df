export type Destination = { line: number } | { offset: number };

/** `120` is a line, or in hex an offset; `50%`, `@4096`, `0x1000` and `end` are offsets. */
export function parseDestination(typed: string, size: number, hasLines: boolean): Destination | undefined {
  const text = typed.replace(/[\s,_]/g, '').toLowerCase();
  const at = (offset: number): Destination => ({ offset: Math.min(size, Math.floor(offset)) });
  if (text === 'end' || text === '$') return at(size);
  if (/^\d*\.?\d+%$/.test(text)) return at((size * Number.parseFloat(text)) / 100);
  if (!/^@?(\d+|0x[\da-f]+)$/.test(text)) return undefined;
  const number = Number(text.replace('@', ''));
  return hasLines && /^\d+$/.test(text) ? { line: Math.min(Math.max(1, number), size + 1) } : at(number);
}
