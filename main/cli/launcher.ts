// Runs the command's bundle with the bytecode that the build compiled. Any other V8 turns that down, and compiles.
import { readFileSync, writeFileSync } from 'node:fs';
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

const script = compileBundle(file, readBytecode());
// Set by the build alone. What this run compiles is added to what was read.
if (process.env.YONDER_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(`${file}.cache`, script.createCachedData()));
script.runInThisContext()(require, __dirname);
