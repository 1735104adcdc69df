import { type ChildProcess, spawn } from 'node:child_process';
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ACCOUNT_IDS } from './account';
import { scratchFolder } from './scratch';

/** Starts `program` under another name, as the user of the test hosts. The caller ends it. */
export function startNamed(name: string, args = ['600'], program = '/bin/sleep', argv0?: string): ChildProcess {
  const folder = scratchFolder('named');
  chmodSync(folder, 0o755);
  symlinkSync(program, join(folder, name));
  return spawn(join(folder, name), args, { ...ACCOUNT_IDS, argv0, stdio: 'ignore' });
}
