import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { scratchFolder, writeTree } from '../hosts/scratch';

export const ROOT = resolve(__dirname, '../..');

/** Someone's machine: a home with its own ssh config, and a data folder. Nothing of the real user is in reach. */
export class User {
  readonly home = scratchFolder('user');
  readonly data = scratchFolder('data');
  readonly knownHosts = join(this.home, '.ssh/known_hosts');
  readonly env: Record<string, string> = {
    PATH: process.env.PATH ?? '',
    DISPLAY: process.env.DISPLAY ?? '',
    HOME: this.home,
    YONDER_HOME: this.data,
    LANG: 'C.UTF-8',
  };

  write(files: Record<string, string | Uint8Array>): this {
    writeTree(this.home, files);
    return this;
  }

  sshConfig(...blocks: string[]): this {
    return this.write({ '.ssh/config': blocks.join('\n') });
  }

  spawn(...args: string[]): ChildProcess {
    return spawn(process.execPath, [join(ROOT, 'dist/cli/yonder.js'), ...args], {
      env: this.env,
      cwd: this.home,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
  }

  /** Runs the built `yonder` command, with no terminal. */
  async run(...args: string[]): Promise<{ status: number; stdout: string; stderr: string }> {
    const child = this.spawn(...args);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.setEncoding('utf8').on('data', (text) => {
        output[name] += text;
      });
    }
    const [status] = await once(child, 'close');
    return { status, ...output };
  }

  async json(...args: string[]) {
    const { status, stdout, stderr } = await this.run(...args, '--json');
    if (status !== 0) throw new Error(`yonder ${args.join(' ')} ended with ${status}: ${stderr}`);
    return JSON.parse(stdout);
  }

  async labels(...args: string[]): Promise<string[]> {
    return (await this.json(...args)).map((item: { label?: string; name?: string }) => item.label ?? item.name);
  }
}
