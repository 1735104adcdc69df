import { abortable } from '../../../app/abort';
import type { ConnectionInfo } from '../../../app/api/types/connectors';
import type { Ui } from '../../../app/api/types/ui';
import { hasCode, messageOf, throwIfAborted, YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';
import type { SshEnvironment } from './secrets';
import type { SshService } from './ssh-service';
import type { Trace } from './trace';

export interface DiagnosisStep {
  name: string;
  outcome: 'ok' | 'failed' | 'skipped';
  detail: string;
  /** Without the time in which a question was open. */
  milliseconds: number;
}

interface DiagnosisOptions {
  ui: Ui;
  signal: AbortSignal;
  onStep?(step: DiagnosisStep): void;
}

const PROBE_SECONDS = 20;

class Recorder implements Trace {
  readonly steps: DiagnosisStep[] = [];
  private pending: string[] = [];
  private since = performance.now();

  constructor(private readonly onStep: DiagnosisOptions['onStep']) {}

  expect(names: string[]): void {
    this.pending = names;
  }

  readonly step: Trace['step'] = (name, outcome, detail) => {
    const now = performance.now();
    const step = { name, outcome, detail, milliseconds: Math.max(0, Math.round(now - this.since)) };
    this.since = now;
    this.pending = this.pending.filter((other) => other !== name);
    this.steps.push(step);
    this.onStep?.(step);
  };

  fail(error: unknown, later: string[]): void {
    const [failed = 'Connection', ...rest] = this.pending;
    this.step(failed, 'failed', messageOf(error));
    for (const name of [...rest, ...later]) this.step(name, 'skipped', 'It was not reached.');
  }

  async offTheClock<T>(question: Promise<T>): Promise<T> {
    const start = performance.now();
    try {
      return await question;
    } finally {
      this.since += performance.now() - start;
    }
  }
}

async function probeSftp(service: SshService, { charset }: ConnectionInfo): Promise<string> {
  const { SftpProvider } = await import('../sftp/sftp-provider');
  const stream = await service.openSftp();
  try {
    return `Files start at ${printable(await new SftpProvider(async () => stream, { charset }).home())}.`;
  } finally {
    stream.destroy();
  }
}

async function probeCommands(service: SshService): Promise<string> {
  const { status, stdout } = await service.exec('echo yonder');
  // What the shell prints besides is not quoted: a start-up file may print anything.
  if (status !== 0 || !/yonder\r?$/m.test(stdout)) {
    throw new YonderError(
      'unsupported',
      `This account does not run commands: "echo" gave status ${status}, and not its text.`,
    );
  }
  return stdout.trim() === 'yonder' ? 'Commands run.' : "Commands run, but the shell's start-up files print text.";
}

const PROBES = { SFTP: probeSftp, Commands: probeCommands };

async function inTime(probe: Promise<string>, signal: AbortSignal): Promise<string> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const error = new YonderError('timeout', `There was no answer within ${PROBE_SECONDS} seconds.`);
    timer = setTimeout(reject, PROBE_SECONDS * 1000, error);
  });
  return abortable(Promise.race([probe, late]), signal).finally(() => clearTimeout(timer));
}

/**
 * Connects afresh and reports each step. The connection works if the step `Login` is ok; a login method
 * may fail before that. Rejects only when `signal` aborts or the user cancels a question.
 */
export async function diagnose(
  connection: ConnectionInfo,
  environment: SshEnvironment,
  { ui, signal, onStep }: DiagnosisOptions,
): Promise<DiagnosisStep[]> {
  const { SshService: Service } = await import('./ssh-service');
  const recorder = new Recorder(onStep);
  const service = new Service(connection, environment, recorder);
  const untimedUi: Ui = {
    message: (...all) => ui.message(...all),
    showText: (...all) => ui.showText(...all),
    progress: (title, task) => ui.progress(title, task),
    confirm: (...all) => recorder.offTheClock(ui.confirm(...all)),
    form: (...all) => recorder.offTheClock(ui.form(...all)),
  };
  try {
    await service.connect({ signal, ui: untimedUi, lost: () => {} });
    for (const [name, probe] of Object.entries(PROBES)) {
      try {
        recorder.step(name, 'ok', await inTime(probe(service, connection), signal));
      } catch (error) {
        throwIfAborted(signal);
        recorder.step(name, 'failed', messageOf(error));
      }
    }
  } catch (error) {
    if (hasCode(error, 'cancelled')) throw error;
    recorder.fail(error, Object.keys(PROBES));
  } finally {
    service.disconnect();
  }
  return recorder.steps;
}
