import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { expandCommand } from './expand';
import { awkwardName, bytesOf } from './testing/shells';

const N = '${resource_name}';
const SHOW = "printf '%s\\0'";

/** Each would make the file RAN, or show something else than itself, if a shell read it as code. */
const CODE = [
  '$(touch RAN)',
  '(touch RAN)',
  '`touch RAN`',
  ';touch RAN;',
  '\ntouch RAN\n',
  '>RAN',
  "';touch RAN;'",
  '";touch RAN;"',
];
const name = fc
  .array(fc.oneof(awkwardName, fc.constantFrom(...CODE, '-rf', '--', "\\'")), { minLength: 1, maxLength: 3 })
  .map((pieces) => pieces.join(''));

/** A part of one argument: how it is written, and what it gives. `\0` stands for the name. */
const PARTS = [
  [N, '\0'],
  [`"${N}"`, '\0'],
  [`'${N}'`, '\0'],
  [`"it's ${N} \\"${N}\\\\"`, 'it\'s \0 "\0\\'],
  [`'say "${N}" $(${N})'`, 'say "\0" $(\0)'],
  [`'dir\\${N}'`, 'dir\\\0'],
  [`'a\\'${N}`, 'a\\\0'],
  [`\\'${N}\\"`, '\'\0"'],
  [`"'"`, "'"],
  [`'"'`, '"'],
  ['\\\\', '\\'],
];
/** Alone in its argument, as fish 3.6 may refuse a line in which more quotes follow it. */
const SUBSTITUTION = [`"$(printf %s .${N}.)"`, '.\0.'];
const argument = fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 3 });

function run(shell: string, template: string, names: string[], cwd: string): string[] {
  const resources = names.map((name) => ({ name, path: `/srv/${name}`, isFile: true }));
  const line = expandCommand(template, { shell: 'posix', resources, values: {} });
  const flags = shell === 'fish' ? ['--no-config', '-c'] : ['-c'];
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  const { stdout, stderr, error } = spawnSync(shell, [...flags, line], { encoding: 'latin1', cwd, env });
  expect({ error, stderr, made: readdirSync(cwd) }).toEqual({ stderr: '', made: [] });
  return stdout.split('\0').slice(0, -1);
}

const guarded = (name: string): string => (name.startsWith('-') ? `./${name}` : name);

describe.each(['sh', 'bash', 'dash', 'fish'])('under %s', (shell) => {
  test('a name is never code, wherever its variable stands', () => {
    const cwd = scratchFolder('shell');
    fc.assert(
      fc.property(name, fc.array(argument, { minLength: 1, maxLength: 4 }), (name, random) => {
        const all = [...PARTS.map((part) => [part]), [SUBSTITUTION], ...random];
        const template = all.map((parts) => `x${parts.map(([written]) => written).join('')}`).join(' ');
        const meant = all.map((parts) => `x${parts.map(([, given]) => given).join('')}`.replaceAll('\0', () => name));
        expect(run(shell, `${SHOW} ${template}`, [name], cwd)).toEqual(meant.map(bytesOf));
      }),
      { numRuns: 40 },
    );
  });

  test('each name is one argument, and none an option', () => {
    const cwd = scratchFolder('shell');
    fc.assert(
      fc.property(fc.array(name, { minLength: 1, maxLength: 3 }), (names) => {
        const words = names.map(guarded).map(bytesOf);
        expect(run(shell, `${SHOW} ${N} "${N}" '${N}'`, names, cwd)).toEqual([...words, ...words, ...words]);
      }),
      { numRuns: 20 },
    );
  });
});
