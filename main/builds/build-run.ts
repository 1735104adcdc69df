import type { BuildProject, BuildState } from '../../app/api/types/builds';
import { isDeploymentOnly, STEP_NAMES, STEP_TITLES, type StepName, sequenceOf } from '../../app/builds/sequence';
import { messageOf, throwIfAborted, YonderError } from '../../app/errors';
import type { Stage } from '../../app/runs/model';
import { printable, quoted } from '../../app/text/printable';
import type { Job } from '../commands/run';
import type { Host } from '../host/host';
import type { FoundBuild } from './find-build';
import { callHook } from './hooks';

/** A hook's id and its state, or a step with the command that failed. */
export type Culprit = { hook: string; state: BuildState } | { step: StepName; command: string; status: number };

/** One build, from its first state to its last or to its first failure. */
export class BuildRun {
  /** Those that were reached. */
  readonly states: BuildState[] = [];
  /** Those that have commands. */
  readonly steps = new Map<StepName, Stage['state']>();
  culprit?: Culprit;

  constructor(
    private readonly host: Host,
    private readonly build: FoundBuild,
    deployment: boolean,
  ) {
    for (const step of STEP_NAMES) {
      if (build.steps[step] && (deployment || !isDeploymentOnly(step))) this.steps.set(step, 'waiting');
    }
  }

  async perform(project: BuildProject, job: Job): Promise<void> {
    const hooks = this.host.explorer.state.catalog.buildHooks;
    let current: StepName | undefined;
    job.update({ phase: 'running', stages: this.stages() });
    try {
      if (this.build.makesOutput) await project.makeOutputFolder();
      for (const { state, step } of sequenceOf(project.deployment)) {
        throwIfAborted(job.signal);
        current = step;
        if (state === undefined) {
          await this.runStep(step, project, job);
          continue;
        }
        this.states.push(state);
        for (const hook of hooks) {
          await callHook(this.host, hook, project, state, job).catch((error: unknown) => {
            throwIfAborted(job.signal);
            this.culprit = { hook: hook.id, state };
            const cause = printable(messageOf(error));
            throw new YonderError('plugin', `The build hook ${quoted(hook.name)} failed at ${state}: ${cause}`);
          });
        }
      }
    } catch (error) {
      if (current && this.steps.has(current)) this.mark(current, job.signal.aborted ? 'cancelled' : 'failed', job);
      throw error;
    }
  }

  private async runStep(step: StepName, project: BuildProject, job: Job): Promise<void> {
    const commands = this.build.steps[step];
    if (!commands) return;
    const env = { ...this.build.env, YONDER_OUTPUT: this.build.output, YONDER_DEPLOY: project.deployment ? '1' : '' };
    const all = [...this.steps.keys()];
    const title = `${STEP_TITLES[step]} (step ${all.indexOf(step) + 1} of ${all.length})`;
    this.mark(step, 'running', job);
    for (const [at, command] of commands.entries()) {
      const own = at === 0 ? title : `${title}, command ${at + 1}`;
      const status = await job.exec({ title: own, command, folder: project.path, env });
      if (status === 0) continue;
      this.culprit = { step, command, status };
      throw new YonderError(
        'failed',
        `The build of ${quoted(project.name)} failed: ${STEP_TITLES[step]} ended with status ${status}.`,
      );
    }
    this.mark(step, 'done', job);
  }

  private mark(step: StepName, state: Stage['state'], job: Job): void {
    this.steps.set(step, state);
    job.update({ stages: this.stages(), step: undefined });
  }

  private stages(): Stage[] {
    return [...this.steps].map(([step, state]) => ({ title: STEP_TITLES[step], state }));
  }
}
