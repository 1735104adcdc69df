import { setImmediate } from 'node:timers/promises';
import { refusal } from '../../shared/refusal';
import { LIMITS, pastLimit, withinOutputLimit } from '../limits';

const WORK_BETWEEN_BREATHS = 100_000;
const WORK_OF_A_TAG = 50;

/** Holds a run to its limits, and lets its thread hear of a cancel. */
export class Budget {
  private tagSteps = 0;
  private xpathSteps = 0;
  private characters = 0;
  private sinceBreath = 0;

  constructor(readonly signal: AbortSignal) {}

  checkCanceled(): void {
    if (this.signal.aborted) throw refusal('cancelled', 'The generation was cancelled.');
  }

  tag(): Promise<void> | undefined {
    if (++this.tagSteps > LIMITS.tagSteps) throw pastLimit('The templates run more than', LIMITS.tagSteps, 'tags');
    this.checkCanceled();
    return this.breathe(WORK_OF_A_TAG);
  }

  xpath(steps: number): Promise<void> | undefined {
    this.xpathSteps += steps;
    if (this.xpathSteps > LIMITS.xpathSteps)
      throw pastLimit('The expressions take more than', LIMITS.xpathSteps, 'steps');
    return this.breathe(steps);
  }

  output(characters: number): void {
    this.characters += characters;
    withinOutputLimit(this.characters);
  }

  private breathe(work: number): Promise<void> | undefined {
    this.sinceBreath += work;
    if (this.sinceBreath < WORK_BETWEEN_BREATHS) return undefined;
    this.sinceBreath = 0;
    return setImmediate().then(() => this.checkCanceled());
  }
}
