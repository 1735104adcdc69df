// Runs the command's bundle with the bytecode that the build compiled. Any other V8 turns that down, and compiles.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bundle, readIfThere } from '../bytecode/bundle';

const filename = join(__dirname, 'main.js');
const cache = `${filename}.cache`;

// A package runs this on Electron, as Node. The programs that the command starts must not inherit that.
delete process.env.ELECTRON_RUN_AS_NODE;
// Electron would show a user's .asar files as folders.
process.noAsar = true;

const bundle = new Bundle(filename, readFileSync(filename), readIfThere(cache));
// Set by the build alone.
if (process.env.YONDER_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, bundle.bytecode()));
bundle.run();
