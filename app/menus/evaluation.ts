import { counted, quoted } from '../text/printable';
import { Batch, batchesOf } from './batch';
import { parseEnablesFor } from './enables-for';
import type { ActionDeclaration, MenuEnvironment, Scope, Subject } from './model';
import { compileScope, expressionRule, type Rule } from './rules';

const scopeRules = new WeakMap<Scope, Rule[]>();
const enablementRules = new WeakMap<ActionDeclaration, Rule>();

let needsShell: Rule | undefined;

/** What hides or disables: a rule about each object, or the name of a plain attribute of the action. */
export type Obstacle = Rule | 'class' | 'enablesFor';

/** The rules of any number of contributions, applied to one selection. */
export class Evaluation {
  private readonly batches: Batch[];
  /** Halves of batches, in which `reasonFor` looks for the first object that fails. */
  private readonly halves = new Map<Batch, [Batch, Batch]>();

  constructor(
    private readonly selection: readonly Subject[],
    environment: MenuEnvironment,
  ) {
    this.batches = batchesOf(selection, environment);
  }

  whatHides(scope: Scope): Rule | undefined {
    let rules = scopeRules.get(scope);
    if (!rules) {
      rules = compileScope(scope);
      scopeRules.set(scope, rules);
    }
    for (const rule of rules) if (!this.holds(rule)) return rule;
    return undefined;
  }

  /** Of a contribution that shows. */
  whatHidesAction({ command }: ActionDeclaration): Rule | undefined {
    if (command === undefined) return undefined;
    needsShell ??= expressionRule('command', { op: 'objectState', name: 'hasShell', value: 'true' });
    return this.holds(needsShell) ? undefined : needsShell;
  }

  whatDisables(action: ActionDeclaration): Obstacle | undefined {
    if (action.unavailable !== undefined) return 'class';
    if (action.enablesFor !== undefined) {
      const range = parseEnablesFor(action.enablesFor);
      if (!range || this.selection.length < range.min || this.selection.length > range.max) return 'enablesFor';
    }
    if (!action.enablement) return undefined;
    let rule = enablementRules.get(action);
    if (!rule) {
      rule = expressionRule('enablement', action.enablement);
      enablementRules.set(action, rule);
    }
    return this.holds(rule) ? undefined : rule;
  }

  reasonFor(obstacle: Obstacle, action: ActionDeclaration): string | undefined {
    if (obstacle === 'class') return action.unavailable;
    if (obstacle === 'enablesFor') {
      const selected = counted(this.selection.length, 'object is', 'objects are');
      return `enablesFor is ${quoted(action.enablesFor ?? '')}, but ${selected} selected.`;
    }
    let batch = this.batches.find((candidate) => !obstacle.holds(candidate));
    while (batch && batch.subjects.length > 1) {
      const [first, second] = this.halve(batch);
      batch = obstacle.holds(first) ? second : first;
    }
    return batch && obstacle.reason(batch);
  }

  private holds(rule: Rule): boolean {
    for (const batch of this.batches) if (!rule.holds(batch)) return false;
    return true;
  }

  private halve(batch: Batch): [Batch, Batch] {
    let halves = this.halves.get(batch);
    if (!halves) {
      const { subjects, caseSensitive, environment } = batch;
      const middle = subjects.length >> 1;
      halves = [
        new Batch(subjects.slice(0, middle), caseSensitive, environment),
        new Batch(subjects.slice(middle), caseSensitive, environment),
      ];
      this.halves.set(batch, halves);
    }
    return halves;
  }
}
