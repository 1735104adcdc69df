// Starts an Electron app with no debugger attached, as one slows the start and takes memory.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type Browser, chromium, type Page } from '@playwright/test';
import { isRoot } from '../../e2e/hosts/account';
import { killTree } from '../../e2e/hosts/processes';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import type { User } from '../../e2e/support/user';
import { untilQuiet } from './usage';

/** The page's own clock. Yonder paints nothing before its tree has rows and takes keys. */
const FIRST_PAINT = `new Promise((resolve) => new PerformanceObserver((list) => {
  const [paint] = list.getEntriesByName('first-contentful-paint');
  if (paint) resolve(performance.timeOrigin + paint.startTime);
}).observe({ type: 'paint', buffered: true }))`;

/** The folder of an app that shows one word, in a window of Yonder's size. */
export function emptyApp(): string {
  return writeTree(scratchFolder('empty-app'), {
    'package.json': '{ "name": "empty", "main": "main.js" }',
    'index.html': '<!doctype html><title>Empty</title>Empty',
    'main.js': `const { app, BrowserWindow } = require('electron');
      app.whenReady().then(() => new BrowserWindow({ width: 1280, height: 800 }).loadFile('index.html'));`,
  });
}

async function debuggerAddress({ stderr }: ChildProcess): Promise<string> {
  for await (const line of stderr ? createInterface(stderr) : []) {
    const address = /^DevTools listening on (\S+)/.exec(line)?.[1];
    if (address) return address;
  }
  throw new Error('Electron ended before it showed a window.');
}

export class Launch {
  private browser?: Browser;

  private constructor(
    private readonly child: ChildProcess,
    private readonly startedAt: number,
    private readonly address: string,
  ) {}

  /** Settles when the app has come to rest. */
  static async of(appFolder: string, user: User): Promise<Launch> {
    const args = [appFolder, '--remote-debugging-port=0', ...(isRoot ? ['--no-sandbox'] : [])];
    const startedAt = Date.now();
    const child = spawn(process.env.YONDER_TEST_ELECTRON ?? '', args, {
      env: user.env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const launch = new Launch(child, startedAt, await debuggerAddress(child));
    child.stderr.resume();
    await untilQuiet(launch.pid);
    return launch;
  }

  get pid(): number {
    return this.child.pid ?? Number.NaN;
  }

  async attach(): Promise<Page> {
    this.browser ??= await chromium.connectOverCDP(this.address);
    const [context] = this.browser.contexts();
    if (!context) throw new Error('Electron has no window.');
    return context.pages()[0] ?? context.waitForEvent('page');
  }

  async detach(): Promise<void> {
    await this.browser?.close();
    this.browser = undefined;
  }

  async msToFirstPaint(): Promise<number> {
    return (await (await this.attach()).evaluate<number>(FIRST_PAINT)) - this.startedAt;
  }

  async quit(): Promise<void> {
    await this.detach();
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    const overdue = setTimeout(() => killTree(this.child), 8000);
    this.child.kill('SIGTERM');
    await once(this.child, 'exit');
    clearTimeout(overdue);
  }
}
