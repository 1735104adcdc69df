import { execFileSync } from 'node:child_process';
import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { parseModeChange } from './mode';

test("a mode changes a file as the system's chmod does", () => {
  const file = join(writeTree(scratchFolder('mode'), { file: '' }), 'file');
  const clause = fc.stringMatching(/^[ugoa]{1,2}([-+=][rwxst]{0,3}){1,2}$/);
  const mode = fc.oneof(
    fc.stringMatching(/^[0-7]{3,4}$/),
    fc.array(clause, { minLength: 1, maxLength: 3 }).map((all) => all.join(',')),
  );
  fc.assert(
    fc.property(fc.nat(0o7777), mode, (before, text) => {
      chmodSync(file, before);
      execFileSync('chmod', [text, file]);
      const { setBits, clearBits } = parseModeChange(text);
      expect((before & ~clearBits) | setBits).toBe(statSync(file).mode & 0o7777);
    }),
  );
});

test.each(['', '64', '888', 'u+q', 'u', 'rwx'])('%j is refused', (text) => {
  expect(() => parseModeChange(text)).toThrow(/is no mode/);
});
