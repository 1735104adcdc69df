// A run is what the user started: one job or many, side by side, each of one step or more.
import { createHash } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { onAbort } from '../../app/abort';
import { cancelled, fromErrorData, hasCode, throwIfAborted, toErrorData, YonderError } from '../../app/errors';
import { hasEnded, type JobState, type Output, type Stream } from '../../app/runs/model';
import { printable } from '../../app/text/printable';
import { canSpawn } from '../connectors/process';
import { openConsole } from '../console/console';
import { WindowClient } from '../window/window-client';
import { type Execution, execute, type Listener } from './execute';
import { plainView } from './plain-view';
import type { RunHandle, RunRequest, RunView } from './view';
import { showInWindow } from './window-view';

export interface Step extends Execution {
  /** Heads its output. */
  title?: string;
  /** Sees the output, and answers with what is to be shown of it. */
  intercept?(stream: 'stdout' | 'stderr', text: string): string;
}

export interface Job {
  /** Aborts when the run is cancelled. */
  signal: AbortSignal;
  /** Connects if need be, and gives the exit status. */
  exec(step: Step): Promise<number>;
  /** A `note` is a whole line, without its ending. */
  print(text: string, stream?: Exclude<Stream, 'step'>): Promise<void>;
  /** Tells how far it is, also between commands. */
  update(progress: Pick<JobState, 'step' | 'stages'> & { phase?: 'running' }): void;
}

export interface JobPlan {
  connection: string;
  /** The default is the connection's name. */
  label?: string;
  /** Gives the job's exit status. */
  work(job: Job): Promise<number>;
}

export interface RunPlan {
  title: string;
  jobs: JobPlan[];
  /** The window shows it only if it fails. */
  quiet?: boolean;
  /** What Run Again does. The default is this plan once more. */
  again?(request: RunRequest, command?: string): Promise<unknown>;
  /** The title is a command line, and `again` takes another in its place. */
  isTyped?: boolean;
  /** In place of the client's own. */
  view?: RunView;
}

async function runJob(
  { host, client, signal }: RunRequest,
  { connection, work }: JobPlan,
  write: (output: Omit<Output, 'job'>, bytes?: Buffer) => Promise<void> | void,
  update: (change: Partial<JobState>) => void,
): Promise<void> {
  const began = Date.now();
  let isSilent = true;
  // Apart, as the two streams arrive in no fixed order.
  const hashes = [createHash('sha256'), createHash('sha256')];
  const print = async (text: string, stream: Stream = 'note', bytes?: Buffer): Promise<void> => {
    hashes[stream === 'stderr' ? 1 : 0]?.update(bytes ?? text);
    isSilent &&= text === '';
    await write({ stream, text }, bytes);
  };
  const exec = async (step: Step): Promise<number> => {
    const session = host.session(connection);
    const { service } = (await session.connect(session.filesAddress().subsystem, client.ui, signal, 'user')).link;
    if (!canSpawn(service))
      throw new YonderError('unsupported', `${printable(session.connection.name)} can't run commands.`);
    throwIfAborted(signal);
    update({ phase: 'running', step: step.title });
    await write({ stream: 'step', text: step.title ?? '', command: step.command, folder: step.folder });
    // Only a window has a Problems view.
    const feed = client.stays
      ? openConsole(host, { connection, folder: step.folder ?? '~', name: step.command, problems: true })
      : undefined;
    const listener: Listener = (stream, text, bytes) => {
      feed?.write(text, stream);
      return print(step.intercept?.(stream, text) ?? text, stream, bytes);
    };
    return execute(service, session.connection, step, listener, signal).finally(() => void feed?.close());
  };
  let outcome: Partial<JobState>;
  try {
    outcome = { phase: 'exited', status: await work({ signal, exec, print, update }) };
  } catch (error) {
    if (hasCode(error, 'cancelled')) outcome = { phase: 'cancelled' };
    else outcome = { phase: signal.aborted ? 'cancelled' : 'failed', error: toErrorData(error) };
  }
  const digest = hashes.map((hash) => hash.copy().digest('base64')).join('');
  update({ ...outcome, digest, isSilent, milliseconds: Date.now() - began });
}

/** Shows the run to whoever asked, and tells how each job ended. It does not reject. */
export async function runJobs(request: RunRequest, plan: RunPlan): Promise<JobState[]> {
  const { host, client } = request;
  const { title, quiet = false, isTyped = false } = plan;
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const jobs = plan.jobs.map<JobState>(({ connection, label }) => ({
    connection,
    label: label ?? host.explorer.connection(connection)?.name ?? connection,
    phase: 'connecting',
  }));
  const update = (index: number, change: Partial<JobState>): void => {
    jobs[index] = { ...(jobs[index] as JobState), ...change };
    view.changed?.(jobs);
  };
  const cancel = (): void => {
    for (const [index, job] of jobs.entries()) if (!hasEnded(job)) update(index, { phase: 'stopping' });
    controller.abort();
  };
  const repeat = plan.again ?? ((later: RunRequest): Promise<unknown> => runJobs(later, plan));
  const run: RunHandle = { title, quiet, isTyped, jobs, cancel, repeat };
  const view = plan.view ?? (client instanceof WindowClient ? showInWindow(client, run) : plainView(client.ui, run));
  const stopListening = onAbort(request.signal, cancel);
  const all = Promise.all(
    plan.jobs.map((job, index) =>
      runJob(
        { host, client, signal },
        job,
        (output, bytes) => view.write({ ...output, job: index }, bytes),
        (change) => update(index, change),
      ),
    ),
  );
  const close = async (): Promise<void> => {
    cancel();
    await all;
  };
  host.closers.add(close);
  await all;
  host.closers.delete(close);
  stopListening();
  await view.end?.();
  return jobs;
}

/** The exit status. Throws if there is none. */
export function statusOf(job: JobState | undefined): number {
  if (job?.status !== undefined) return job.status;
  throw job?.error ? fromErrorData(job.error) : cancelled();
}
