// Runs the command's bundle with the bytecode that the build compiled. Any other V8 turns that down, and compiles.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileBundle } from './bundle';

const file = join(__dirname, 'main.js');

function readBytecode(): Buffer | undefined {
  try {
    return readFileSync(`${file}.cache`);
  } catch {
    return undefined;
  }
}

compileBundle(file, readBytecode()).runInThisContext()(require, __dirname);
