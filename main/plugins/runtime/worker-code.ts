import { Worker } from 'node:worker_threads';
import { messageOf, YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { Bridge } from './bridge';
import { MAX_BACKLOG, type OutputStream, type WorkerData, type WorkerMessage } from './messages';
import type { PluginCode } from './plugin-code';
import { Watchdog } from './watchdog';

/** A thread that is inside a blocking system call ends only when that returns. */
const LONGEST_WAIT_FOR_END = 2000;

export interface WorkerCodeOptions {
  pluginName: string;
  entryFile: string;
  workerFile: string;
  /** In milliseconds. */
  answerLimit: number;
  onOutput(stream: OutputStream, text: string): void;
  /** It crashed or hangs. The listener is to call `end`. */
  onFault(error: YonderError): void;
}

/** A plug-in's code in a thread of its own. */
export class WorkerCode implements PluginCode {
  private readonly worker: Worker;
  private readonly bridge: Bridge;
  private readonly watchdog: Watchdog;
  private readonly backlog = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly exited: Promise<void>;
  private sent = 0;
  /** How many of our messages it had taken when its event loop last ran empty. */
  private idleAfter?: number;
  private readonly idleWaiters: { resolve(): void; reject(reason: YonderError): void }[] = [];
  private ending?: Promise<void>;

  constructor(private readonly options: WorkerCodeOptions) {
    const workerData: WorkerData = { entryFile: options.entryFile, backlog: this.backlog };
    this.worker = new Worker(options.workerFile, { workerData, execArgv: [] });
    this.bridge = new Bridge({
      cancelsAtOnce: true,
      post: (message) => {
        this.worker.postMessage(message);
        this.sent++;
        this.watchdog.setIdle(false);
        if (message.type === 'answer') this.watchdog.sawWork();
      },
    });
    this.watchdog = new Watchdog(options.answerLimit, {
      waiting: () => this.bridge.waiting,
      isExcused: () => this.bridge.serving > 0,
      ping: () => this.bridge.callRoot('ping'),
      giveUp: (why) => this.fail('timeout', `did not answer and was stopped: ${why}.`),
    });
    this.worker.on('message', (message: WorkerMessage) => this.receive(message));
    this.exited = this.watchExit();
  }

  load(): Promise<unknown> {
    return this.bridge.callRoot('load');
  }

  find(className: string): ReturnType<PluginCode['find']> {
    return this.bridge.callRoot('find', className) as ReturnType<PluginCode['find']>;
  }

  async whenIdle(): Promise<void> {
    if (!this.isIdle) await new Promise<void>((resolve, reject) => this.idleWaiters.push({ resolve, reject }));
  }

  end(reason: YonderError): Promise<void> {
    for (const { reject } of this.idleWaiters.splice(0)) reject(reason);
    this.ending ??= new Promise((resolve) => {
      this.watchdog.stop();
      void this.worker.terminate();
      const timer = setTimeout(() => {
        this.worker.unref();
        resolve();
      }, LONGEST_WAIT_FOR_END);
      void this.exited.then(() => clearTimeout(timer)).then(resolve);
    });
    this.bridge.close(reason);
    return this.ending;
  }

  private get isIdle(): boolean {
    return this.idleAfter === this.sent && this.bridge.serving === 0;
  }

  private receive(message: WorkerMessage): void {
    if (Atomics.sub(this.backlog, 0, 1) >= MAX_BACKLOG) Atomics.notify(this.backlog, 0);
    this.watchdog.setIdle(message.type === 'idle' && message.received === this.sent);
    if (message.type === 'call') this.watchdog.sawWork();
    if (message.type === 'output') this.options.onOutput(message.stream, message.text);
    else if (message.type === 'idle') this.idleAfter = message.received;
    else this.bridge.receive(message);
    if (this.isIdle) for (const { resolve } of this.idleWaiters.splice(0)) resolve();
  }

  /** Node delivers all that a thread has sent before it tells of its exit. */
  private watchExit(): Promise<void> {
    let crash: { cause: unknown } | undefined;
    this.worker.on('error', (cause) => {
      crash ??= { cause };
    });
    return new Promise((resolve) => {
      this.worker.once('exit', (status) => {
        const what = crash ? `crashed: ${messageOf(crash.cause)}` : `ended itself with exit status ${status}.`;
        this.fail('plugin', what, crash?.cause);
        resolve();
      });
    });
  }

  private fail(code: 'plugin' | 'timeout', what: string, cause?: unknown): void {
    if (this.ending) return;
    this.options.onFault(new YonderError(code, `The plug-in ${quoted(this.options.pluginName)} ${what}`, { cause }));
  }
}
