import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export function hasElectronPackage(): boolean {
  try {
    return require.resolve('electron') !== '';
  } catch {
    return false;
  }
}

/** The path of the official binary, which the `electron` package fetches when it is first asked. */
export function officialElectron(within: { cwd: string; timeout: number }): string | undefined {
  const { stdout } = spawnSync(process.execPath, ['-p', 'require("electron")'], { ...within, encoding: 'utf8' });
  const path = stdout?.trim().split('\n').at(-1);
  return path && existsSync(path) ? path : undefined;
}
