import type { BuildState } from '../../app/api/types/builds';
import type { StepName } from '../../app/builds/sequence';
import { cancelled, type ErrorData, toErrorData, YonderError } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { hasSucceeded, type Stage } from '../../app/runs/model';
import { quoted } from '../../app/text/printable';
import { type Job, runJobs } from '../commands/run';
import type { RunView } from '../commands/view';
import type { HostRequest } from '../host/actions';
import { isApproved } from './approvals';
import { BuildRun, type Culprit } from './build-run';
import { findBuild } from './find-build';
import { type BuildTarget, projectOf } from './project';

export interface BuildOptions {
  deployment: boolean;
  view?: RunView;
}

export interface BuildResult {
  source: string;
  states: BuildState[];
  steps: { name: StepName; state: Stage['state'] }[];
  failure?: ErrorData & Partial<Culprit>;
}

const underWay = new Set<string>();

async function approveAndRun(request: HostRequest, target: BuildTarget, options: BuildOptions): Promise<BuildResult> {
  const { host, client, signal } = request;
  const { connection, folder } = target;
  const { deployment, view } = options;
  const session = host.session(connection);
  // Commands never run as root, so what hooks write must not be root's either.
  const remote = session.remote(client.ui, 'user');
  const build = await findBuild(remote.files, folder, signal);
  // On a command line, asking for the build is the approval, as it is with make.
  if (client.stays && !(await isApproved(request, target, build))) throw cancelled();
  const run = new BuildRun(host, build, deployment);
  const work = async (job: Job): Promise<number> => {
    await run.perform(projectOf(remote, folder, build, deployment, job.signal), job);
    await job.print(`Built ${quoted(baseName(folder))}${deployment ? ' for deployment' : ''}.`);
    return 0;
  };
  const [job] = await runJobs(request, {
    title: `Build ${baseName(folder)}${deployment ? ' for deployment' : ''}`,
    jobs: [{ connection, work }],
    again: (later) => buildFolder(later, target, options),
    view,
  });
  host.publish(session.filesAddress());
  return {
    source: build.source,
    states: run.states,
    steps: [...run.steps].map(([name, state]) => ({ name, state })),
    failure: job && hasSucceeded(job) ? undefined : { ...(job?.error ?? toErrorData(cancelled())), ...run.culprit },
  };
}

/** Rejects if the build does not start. How one that started has failed is in the result, and in the run's view. */
export async function buildFolder(
  request: HostRequest,
  target: BuildTarget,
  options: BuildOptions,
): Promise<BuildResult> {
  const key = JSON.stringify([target.connection, target.folder]);
  if (underWay.has(key))
    throw new YonderError('conflict', `${quoted(target.folder)} is being built. Wait for that build, or cancel it.`);
  underWay.add(key);
  return approveAndRun(request, target, options).finally(() => underWay.delete(key));
}
