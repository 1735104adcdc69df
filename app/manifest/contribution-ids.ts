import type { Contribution } from '../menus/model';
import { quoted } from '../text/printable';

/** Of one manifest. A repeat is only a warning, as Eclipse lets it pass and real manifests have it. */
export function withoutRepeatedIds(
  contributions: readonly Contribution[],
  warn: (line: number, message: string) => void,
): Contribution[] {
  const first = new Map<string, Contribution>();
  for (const contribution of contributions) {
    const { id, source } = contribution;
    const line = first.get(id)?.source.line;
    if (line === undefined) first.set(id, contribution);
    else warn(source.line, `The contribution ${quoted(id)} is left out: its id is taken on line ${line} of this file.`);
  }
  return [...first.values()];
}
