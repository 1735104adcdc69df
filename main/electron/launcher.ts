// Runs the window's host from the bytecode that an earlier start kept. The build can't know which Electron will run it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Bundle } from '../bytecode/bundle';
import { keepBytecode, readBytecode } from '../bytecode/kept';
import { electronFolder } from '../host/folders';

/** By then, the functions that a start needs have run. */
const KEEP_AFTER_MS = 3000;

const filename = join(__dirname, 'main.js');
const kept = join(electronFolder(), 'main.bytecode');
const source = readFileSync(filename);
const bundle = new Bundle(filename, source, readBytecode(kept, source));
if (!bundle.isFromBytecode) setTimeout(() => keepBytecode(kept, source, bundle.bytecode()), KEEP_AFTER_MS);
bundle.run();
