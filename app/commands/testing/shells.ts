import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import fc from 'fast-check';

export const SHELLS = ['/bin/sh', '/bin/bash'].filter((shell) => existsSync(shell));

const PIECES = [...'\'"\\$`!*?~#;&|<>(){}[]%=- \t\n\r.aé😀', '\udce9', '\udcff', '$(echo run)', '`echo run`', '$HOME'];

/** File names full of what a shell would act on. */
export const awkwardName = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 10 });

/** The bytes that `text` stands for, one character each. */
export function bytesOf(text: string): string {
  return [...text]
    .map((character) => {
      const code = character.charCodeAt(0);
      return code >= 0xdc80 && code <= 0xdcff
        ? String.fromCharCode(code - 0xdc00)
        : Buffer.from(character).toString('latin1');
    })
    .join('');
}

/** Runs a command line in which `show` prints its arguments, and returns them as `bytesOf` would. */
export function shownBy(shell: string, commandLine: string): string[] {
  const script = `show() { printf '%s\\0' "$@"; }\n${commandLine}`;
  return execFileSync(shell, ['-c', script], { encoding: 'latin1', cwd: process.env.HOME }).split('\0').slice(0, -1);
}
