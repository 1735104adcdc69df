import { fstatSync } from 'node:fs';
import { onAbort } from '../../../app/abort';
import { cancelled, messageOf, YonderError } from '../../../app/errors';
import { needsHome, resolvePath } from '../../../app/files/paths';
import { stripColours } from '../../../app/runs/colours';
import { foldJobs, hasSucceeded, type JobState, outcomeOf } from '../../../app/runs/model';
import { counted, printable, printableLines } from '../../../app/text/printable';
import { plainView } from '../../commands/plain-view';
import { type JobPlan, runJobs, statusOf } from '../../commands/run';
import { parseVariable } from '../../commands/variables';
import type { RunView } from '../../commands/view';
import { findConnection } from '../../host/locations';
import type { CliRequest } from '../context';

export interface ExecFlags {
  cwd?: string;
  env?: string[];
  stdin: boolean;
}

interface Gathered {
  stdout: string;
  stderr: string;
  truncated?: true;
}

/** Characters, over all hosts. */
const MOST_GATHERED = 64 * 1024 * 1024;

/** A terminal gets lines that can't steer it. A file or pipe gets the bytes, and the command ends if that closes. */
function passingOn({ client }: CliRequest, stop: () => void): RunView {
  const lines = plainView(client.ui, { title: '', jobs: [] });
  return {
    async write(output, bytes) {
      const target = output.stream === 'stderr' ? process.stderr : process.stdout;
      if (!bytes) return;
      if (target.isTTY) await lines.write(output);
      else if (await new Promise((written) => target.write(bytes, written))) stop();
    },
    end: lines.end,
  };
}

function gathering(results: Gathered[]): RunView {
  return {
    write({ job, stream, text }) {
      const result = results[job];
      if (!result || (stream !== 'stdout' && stream !== 'stderr')) return;
      const room = Math.floor(MOST_GATHERED / results.length) - result.stdout.length - result.stderr.length;
      result[stream] += text.slice(0, room);
      if (text.length > room) result.truncated = true;
    },
  };
}

function printByHost(jobs: JobState[], results: Gathered[]): void {
  const lines = (text: string): string => text && printableLines(stripColours(text)).replace(/\n?$/, '\n');
  for (const group of foldJobs(jobs)) {
    const [job, result] = [jobs[group[0] ?? 0], results[group[0] ?? 0]];
    if (!job || !result) continue;
    const names = printable(group.map((index) => jobs[index]?.label).join(', '));
    const heading = `== ${names} (${outcomeOf(job)}${result.truncated ? ', output cut short' : ''})\n`;
    const complaints = lines(result.stderr) + lines(job.error?.message ?? '');
    process.stdout.write(heading + lines(result.stdout));
    process.stderr.write(complaints.replace(/^(?=.)/gm, () => `${names}: `));
  }
}

function variablesOf({ env = [] }: ExecFlags): Record<string, string> {
  try {
    return Object.fromEntries(env.map(parseVariable));
  } catch (error) {
    throw new YonderError('usage', messageOf(error));
  }
}

async function connectionsIn({ host }: CliRequest, list: string): Promise<string[]> {
  const names = host.explorer.connectionNamed(list) ? [list] : list.split(',').map((name) => name.trim());
  if (names.includes('')) throw new YonderError('usage', "A connection's name cannot be empty.");
  return [...new Set(await Promise.all(names.map((name) => findConnection(host, name))))];
}

export async function exec(request: CliRequest, list: string, command: string, flags: ExecFlags): Promise<void> {
  const { host, client } = request;
  if (command.trim() === '') throw new YonderError('usage', 'The command cannot be empty.');
  const env = variablesOf(flags);
  const connections = await connectionsIn(request, list);
  const isOne = connections.length === 1;
  // A terminal is kept for the login's questions.
  const input = isOne && flags.stdin && !fstatSync(0).isCharacterDevice() ? process.stdin : undefined;
  const plans = connections.map<JobPlan>((connection) => ({
    connection,
    async work({ exec, signal }) {
      const { cwd } = flags;
      const { files } = host.session(connection).remote(client.ui);
      const folder = cwd && resolvePath(cwd, needsHome(cwd) ? await files.home({ signal }) : '/');
      return exec({ command, folder, env, input });
    },
  }));
  const results = connections.map<Gathered>(() => ({ stdout: '', stderr: '' }));
  const readerLeft = new AbortController();
  onAbort(request.signal, () => readerLeft.abort());
  const view = isOne && !client.json ? passingOn(request, () => readerLeft.abort()) : gathering(results);
  const jobs = await runJobs({ ...request, signal: readerLeft.signal }, { title: command, jobs: plans, view });
  if (client.json) {
    client.print(
      jobs.map(({ label, status = null, error }, at) => ({
        connection: label,
        status,
        ...results[at],
        error: error?.message,
      })),
    );
  } else if (!isOne) printByHost(jobs, results);
  if (readerLeft.signal.aborted && !request.signal.aborted) return;
  const failed = jobs.filter((job) => !hasSucceeded(job));
  if (isOne) process.exitCode = statusOf(jobs[0]);
  else if (request.signal.aborted) throw cancelled();
  else if (failed.length > 0) {
    const names = printable(failed.map(({ label }) => label).join(', '));
    throw new YonderError(
      'failed',
      `The command failed on ${failed.length} of ${counted(jobs.length, 'host')}: ${names}.`,
    );
  }
}
