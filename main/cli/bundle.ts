import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** The script's value is a function of `require` and `__dirname`. */
export function compileBundle(filename: string, cachedData?: Buffer): Script {
  return new Script(`(function (require, __dirname) {${readFileSync(filename, 'utf8')}\n})`, { filename, cachedData });
}
