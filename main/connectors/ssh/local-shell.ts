import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process';

/** Runs a line of the ssh config in the user's shell, as ssh does. End it with `stopCommand`. */
export function startCommand(command: string, stdio: StdioOptions): ChildProcess {
  if (process.platform === 'win32') return spawn(command, { shell: true, stdio, windowsHide: true });
  return spawn(process.env.SHELL || '/bin/sh', ['-c', command], { stdio });
}

export function stopCommand(child: ChildProcess): void {
  child.kill();
  for (const stream of child.stdio) stream?.destroy();
  child.unref();
}
