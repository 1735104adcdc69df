import type { Contribution, Source } from '../menus/model';
import { printable, quoted } from '../text/printable';
import type { Problem } from './model';

/**
 * Keeps the contributions whose ids are not yet in `claimed`, and adds them to it. A repeat within one file is
 * only a warning, as Eclipse lets it pass and real manifests have it.
 */
export function claimContributionIds(
  contributions: readonly Contribution[],
  claimed = new Map<string, Source>(),
): { kept: Contribution[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const kept = contributions.filter(({ id, source }) => {
    const first = claimed.get(id);
    if (first) {
      problems.push({
        ...source,
        severity: first.file === source.file ? 'warning' : 'error',
        message: `The contribution id ${quoted(id)} is already used in ${printable(first.file)}, line ${first.line}. The one in ${printable(source.file)}, line ${source.line}, is left out.`,
      });
    } else {
      claimed.set(id, source);
    }
    return !first;
  });
  return { kept, problems };
}
