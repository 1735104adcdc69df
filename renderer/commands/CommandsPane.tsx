import { Check, CircleAlert, CircleSlash, Copy, LoaderCircle, RotateCw, Square, X } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { foldJobs, hasEnded, hasSucceeded, type JobState, outcomeOf } from '../../app/runs/model';
import { plainText } from '../../app/runs/transcript';
import { counted, printable } from '../../app/text/printable';
import { NoteLine } from '../listings/NoteLine';
import { attempt } from '../status/store';
import { request } from '../views/Page';
import { IconButton } from '../widgets/IconButton';
import { NextCommand } from './NextCommand';
import { OutputLog } from './OutputLog';
import { Stages } from './Stages';
import { changeRun, type Run, removeRun, useRuns } from './store';

function Mark({ jobs }: { jobs: JobState[] }): ReactNode {
  if (!jobs.every(hasEnded)) return <LoaderCircle className="spin" aria-hidden />;
  if (jobs.every(hasSucceeded)) return <Check className="run-good" aria-hidden />;
  const wasCancelled = jobs.some(({ phase }) => phase === 'cancelled');
  return wasCancelled ? <CircleSlash aria-hidden /> : <CircleAlert className="run-bad" aria-hidden />;
}

function summaryOf(jobs: JobState[]): string {
  const [only] = jobs;
  if (only && jobs.length === 1) {
    const time = only.milliseconds === undefined ? '' : `, ${(only.milliseconds / 1000).toFixed(1)} s`;
    return outcomeOf(only) + time;
  }
  const kinds = jobs.map((job) => {
    if (job.phase === 'exited') return hasSucceeded(job) ? 'succeeded' : 'failed';
    return job.phase;
  });
  return [...new Set(kinds)].map((kind) => `${kinds.filter((own) => own === kind).length} ${kind}`).join(', ');
}

function nameOf({ title, jobs }: Run): string {
  return printable(`${jobs.length === 1 ? jobs[0]?.label : counted(jobs.length, 'host')}: ${title.slice(0, 200)}`);
}

function Hosts({ run, groups, chosen }: { run: Run; groups: number[][]; chosen: number[] }): ReactNode {
  const choose = (group: number[] | undefined): void => group && changeRun(run.id, { chosenJob: group[0] });
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const at = groups.indexOf(chosen);
    const next = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: groups.length - 1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    choose(groups[next]);
    event.currentTarget.children[next]?.scrollIntoView({ block: 'nearest' });
  };
  return (
    <div
      className="run-hosts"
      role="listbox"
      aria-label="Results by host"
      aria-activedescendant={`run-host-${chosen[0]}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {groups.map((group) => {
        const jobs = group.flatMap((index) => run.jobs[index] ?? []);
        const names = printable(jobs.map(({ label }) => label).join(', '));
        const outcome = jobs[0] && outcomeOf(jobs[0]);
        return (
          <div
            key={group[0]}
            id={`run-host-${group[0]}`}
            role="option"
            aria-selected={group === chosen}
            title={names}
            onPointerDown={() => choose(group)}
          >
            <Mark jobs={jobs} />
            <span className="label">{names}</span>
            <small>{jobs.length > 1 ? `${jobs.length} alike, ${outcome}` : outcome}</small>
          </div>
        );
      })}
    </div>
  );
}

function RunPane({ run, runs }: { run: Run; runs: Run[] }): ReactNode {
  const groups = foldJobs(run.jobs);
  const chosen = groups.find((group) => group.includes(run.chosenJob ?? 0)) ?? [0];
  const [index = 0] = chosen;
  const [job, transcript] = [run.jobs[index], run.transcripts[index]];
  const isOver = run.jobs.every(hasEnded);
  const cancel = (): void => request('Cancel', 'cancelRun', { run: run.id });
  const copy = (): void =>
    attempt('Copy', () => navigator.clipboard.writeText(transcript?.lines.map(plainText).join('\n') ?? ''));
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (!event.ctrlKey || event.shiftKey || event.key.toLowerCase() !== 'c') return;
    // It is not for the files that are selected elsewhere.
    event.stopPropagation();
    if (!isOver && String(getSelection()) === '') cancel();
  };
  return (
    <div className="pane commands" role="group" aria-label="Run" onKeyDown={onKeyDown}>
      <div className="panel-bar run-bar">
        <select
          aria-label="Runs"
          value={run.id}
          onChange={(event) => useRuns.setState({ shown: Number(event.target.value) })}
        >
          {runs.map((other) => (
            <option key={other.id} value={other.id}>
              {nameOf(other)}
            </option>
          ))}
        </select>
        <Mark jobs={run.jobs} />
        <span className="detail" role="status" aria-label="Outcome">
          {printable(summaryOf(run.jobs))}
        </span>
        <IconButton
          label={isOver ? 'Run Again' : 'Cancel Run'}
          icon={isOver ? RotateCw : Square}
          onClick={isOver ? () => request('Run Again', 'repeatRun', { run: run.id }) : cancel}
        />
        <IconButton label="Copy Output" icon={Copy} onClick={copy} />
        <IconButton label="Remove Run" icon={X} disabled={!isOver} onClick={() => removeRun(run.id)} />
      </div>
      <div className="run-body">
        {run.jobs.length > 1 && <Hosts run={run} groups={groups} chosen={chosen} />}
        <div className="run-result">
          {job?.stages && <Stages stages={job.stages} />}
          {job?.error && <NoteLine note={{ tone: 'error', text: job.error.message }} />}
          {job && transcript && <OutputLog key={`${run.id}.${index}`} transcript={transcript} job={job} />}
        </div>
      </div>
      {run.isTyped && <NextCommand run={run} />}
    </div>
  );
}

export default function CommandsPane(): ReactNode {
  const { runs, shown } = useRuns();
  const run = runs.find(({ id }) => id === shown) ?? runs[0];
  if (run) return <RunPane run={run} runs={runs} />;
  return <p className="empty">Choose Run Command… on a folder, or on one host or many. Its output shows here.</p>;
}
