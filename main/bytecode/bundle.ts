import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** A CommonJS bundle, compiled from `bytecode` if this V8 made that, and else from its source. */
export class Bundle {
  private readonly script: Script;
  readonly isFromBytecode: boolean;

  constructor(
    private readonly filename: string,
    source: Buffer,
    bytecode: Buffer | undefined,
  ) {
    const wrapped = `(function (require, __filename, __dirname) {${source.toString()}\n})`;
    this.script = new Script(wrapped, { filename, cachedData: bytecode });
    this.isFromBytecode = this.script.cachedDataRejected === false;
  }

  /** It finds packages as the launcher does, which lies beside it. */
  run(): void {
    this.script.runInThisContext()(require, this.filename, dirname(this.filename));
  }

  /** Of the functions that were read, and those that have run since. */
  bytecode(): Buffer {
    return this.script.createCachedData();
  }
}
