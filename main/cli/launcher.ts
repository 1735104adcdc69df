// Runs the command's bundle with the bytecode that the build compiled. Any other V8 turns that down, and compiles.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'main.js');
const cache = `${filename}.cache`;

function readBytecode(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

// A package runs this on Electron, as Node. The programs that the command starts must not inherit that.
delete process.env.ELECTRON_RUN_AS_NODE;
// Electron would show a user's .asar files as folders.
process.noAsar = true;

const source = `(function (require, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
const script = new Script(source, { filename, cachedData: readBytecode() });
// Set by the build alone. What this run compiles is added to what was read.
if (process.env.YONDER_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, filename, __dirname);
