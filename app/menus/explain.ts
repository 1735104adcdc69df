import { Evaluation } from './evaluation';
import type { Contribution, Explanation, MenuEnvironment, Subject } from './model';

/** For each action, in the order declared: whether `buildMenu` shows it, and which rule hides or disables it. */
export function explainMenu(
  contributions: readonly Contribution[],
  selection: readonly Subject[],
  environment: MenuEnvironment,
): Explanation[] {
  const evaluation = new Evaluation(selection, environment);
  return contributions.flatMap(({ id, pluginId, scope, actions }) => {
    const hidingAll = evaluation.whatHides(scope);
    return actions.map((action): Explanation => {
      const about = { pluginId, contributionId: id, actionId: action.id, label: action.label };
      const hiding = hidingAll ?? evaluation.whatHidesAction(action);
      const obstacle = hiding ?? evaluation.whatDisables(action);
      if (!obstacle) return { ...about, outcome: 'shown' };
      return {
        ...about,
        outcome: hiding ? 'hidden' : 'disabled',
        rule: typeof obstacle === 'string' ? obstacle : obstacle.name,
        reason: evaluation.reasonFor(obstacle, action),
      };
    });
  });
}
