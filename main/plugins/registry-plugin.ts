import { basename, join, sep } from 'node:path';
import { messageOf, YonderError } from '../../app/errors';
import type { PluginInfo } from '../../app/manifest/catalog';
import type { Problem } from '../../app/manifest/model';
import { printable, quoted } from '../../app/text/printable';
import type { PluginReading } from './read-plugin';
import { exportNames } from './runtime/find-export';
import type { PluginCode } from './runtime/plugin-code';
import { placeOfSyntaxError } from './syntax';

const MAX_RUN_TIME_PROBLEMS = 50;
const MAX_PROBLEM_LENGTH = 1000;

export interface PluginEvents {
  start(plugin: Plugin, onFault: (error: YonderError) => void): PluginCode;
  changed(): void;
  stopped(pluginId: string): void;
}

interface Run {
  code: PluginCode;
  loaded: Promise<void>;
  values: Map<string, Promise<unknown>>;
  endedBy?: YonderError;
}

/** The first place in the error's stack that is in the plug-in's folder. */
function placeOf(error: unknown, folder: string): Pick<Problem, 'file' | 'line'> | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const places = folder === '' ? [] : stack.split(folder + sep).slice(1);
  const [, name, line] = places.map((place) => /^([^\n:]+):(\d+)/.exec(place)).find(Boolean) ?? [];
  return name === undefined ? undefined : { file: join(folder, name), line: Number(line) };
}

/** One reading of a plug-in, and what became of its code since. */
export class Plugin {
  readonly id: string;
  readonly name: string;
  state: Exclude<PluginInfo['state'], 'disabled'> = 'installed';
  runTimeProblems: Problem[] = [];
  /** For each class that its code lacks, a sentence. A new map on each change. */
  missingClasses: ReadonlyMap<string, string> = new Map();
  private run?: Run;
  private ended: Promise<unknown> = Promise.resolve();

  constructor(
    readonly reading: PluginReading,
    readonly origin: PluginInfo['origin'],
    private readonly events: PluginEvents,
    formerId?: string,
  ) {
    this.id = reading.manifest?.id ?? formerId ?? basename(reading.folder);
    this.name = reading.manifest?.name ?? this.id;
  }

  resolve(className: string, anew: boolean): Promise<unknown> {
    this.run ??= this.start();
    const { run } = this;
    if (anew) return this.find(run, className);
    const value = run.values.get(className) ?? this.find(run, className);
    run.values.set(className, value);
    return value;
  }

  report(text: string, cause?: unknown): void {
    const message = text.length > MAX_PROBLEM_LENGTH ? `${text.slice(0, MAX_PROBLEM_LENGTH)}…` : text;
    if (!this.runTimeProblems.some((problem) => problem.message === message)) {
      const place = placeOf(cause, this.reading.folder) ?? { file: this.reading.manifestFile, line: 1 };
      const problem: Problem = { ...place, severity: 'error', message };
      this.runTimeProblems = [...this.runTimeProblems, problem].slice(-MAX_RUN_TIME_PROBLEMS);
    }
    this.events.changed();
  }

  /** Ends its code at once, and returns whether any ran. `why` is as in `was reloaded`. */
  stop(why: string): boolean {
    return this.end(new YonderError('plugin', `The plug-in ${quoted(this.name)} ${why}.`), 'installed');
  }

  async whenIdle(): Promise<void> {
    await this.run?.code.whenIdle();
  }

  /** Resolves when the threads that it had are gone. */
  whenEnded(): Promise<unknown> {
    return this.ended;
  }

  private end(reason: YonderError, state: Plugin['state']): boolean {
    const { run } = this;
    this.run = undefined;
    this.state = state;
    if (!run) return false;
    run.endedBy = reason;
    this.ended = Promise.all([this.ended, run.code.end(reason)]);
    return true;
  }

  private fail(error: YonderError): void {
    const wasActive = this.state === 'activated';
    this.end(error, wasActive ? 'installed' : 'failed');
    this.report(error.message, error.cause);
    if (wasActive) this.events.stopped(this.id);
  }

  private start(): Run {
    const code = this.events.start(this, (error) => this.fail(error));
    const activate = (): void => {
      if (run.endedBy) throw run.endedBy;
      this.state = 'activated';
      this.events.changed();
    };
    const refuse = (cause: unknown): never => {
      if (!run.endedBy) this.fail(this.failure("can't be loaded", cause));
      throw run.endedBy;
    };
    const run: Run = { code, values: new Map(), loaded: code.load().then(activate, refuse) };
    return run;
  }

  private async find(run: Run, className: string): Promise<unknown> {
    await run.loaded;
    const found = await run.code.find(className).catch((cause: unknown) => {
      if (run.endedBy) throw run.endedBy;
      const error = this.failure(`could not make its ${quoted(className)}`, cause);
      run.values.delete(className);
      this.report(error.message, cause);
      throw error;
    });
    if (found) return found.value;
    const names = exportNames(className).map(quoted).join(' or ');
    const message = `The plug-in ${quoted(this.name)} has no export named ${names}.`;
    this.missingClasses = new Map([...this.missingClasses, [className, message]]);
    this.report(message);
    throw new YonderError('plugin', message);
  }

  private failure(what: string, cause: unknown): YonderError {
    const [firstLine = ''] = messageOf(cause).split('\n');
    const place = placeOfSyntaxError(cause);
    const text = printable(place ? `${place.file}:${place.line}: ${firstLine}` : firstLine);
    return new YonderError('plugin', `The plug-in ${quoted(this.name)} ${what}: ${text}`, { cause });
  }
}
