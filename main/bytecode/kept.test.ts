import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { Bundle } from './bundle';
import { keepBytecode, readBytecode } from './kept';

const source = Buffer.from('const answer = 1;');
const bytecode = new Bundle('main.js', source, undefined).bytecode();

test('kept bytecode is used only whole, and only for its own source', async () => {
  const file = join(scratchFolder('data'), 'main.bytecode');
  const isUsedFor = (text: Buffer) => new Bundle('main.js', text, readBytecode(file, text)).isFromBytecode;
  expect(isUsedFor(source)).toBe(false);
  await keepBytecode(file, source, bytecode);
  expect(isUsedFor(source)).toBe(true);
  expect(isUsedFor(Buffer.from('const answer = 2;'))).toBe(false);
  const whole = readFileSync(file);
  for (const length of [0, 10, 32, whole.length - 1]) {
    writeFileSync(file, whole.subarray(0, length));
    expect(readBytecode(file, source)).toBeUndefined();
  }
});

test('a folder that cannot be written is no failure', async () => {
  const file = join(scratchFolder('data'), 'missing/main.bytecode');
  await keepBytecode(file, source, bytecode);
  expect(existsSync(file)).toBe(false);
});
