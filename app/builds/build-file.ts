import { visit } from 'jsonc-parser';
import { YonderError } from '../errors';
import { didYouMean } from '../manifest/suggest';
import { isRecord } from '../profiles/json';
import { parseVersioned } from '../profiles/versioned-file';
import { quoted } from '../text/printable';
import { STEP_NAMES, type StepName } from './sequence';

export const BUILD_FILE = 'yonder-build.json';
export const LARGEST_BUILD_FILE = 64 * 1024;

/** How a folder is built. Its paths are relative to that folder, and inside it. */
export interface Recipe {
  steps: Partial<Record<StepName, string[]>>;
  env: Record<string, string>;
  output?: string;
  descriptor?: string;
}

class Reader {
  constructor(private readonly fileName: string) {}

  refusal(problem: string): YonderError {
    return new YonderError('invalid', `In ${this.fileName}, ${problem}`);
  }

  /** JSON keeps only the last of two equal keys, which would leave commands out unnoticed. */
  refuseRepeats(text: string): void {
    const objects: Set<string>[] = [];
    visit(text, {
      onObjectBegin: () => void objects.push(new Set()),
      onObjectEnd: () => void objects.pop(),
      onObjectProperty: (key, _offset, _length, line) => {
        if (objects.at(-1)?.has(key))
          throw this.refusal(`${quoted(key.slice(0, 80))} is given again in line ${line + 1}.`);
        objects.at(-1)?.add(key);
      },
    });
  }

  /** An unknown key is refused, as a misspelt step would otherwise be left out of the build unnoticed. */
  members<K extends string>(value: unknown, noun: string, known: readonly K[]): Partial<Record<K, unknown>> {
    const found: Partial<Record<K, unknown>> = {};
    for (const [given, member] of this.entries(value, `${noun}s`)) {
      const key = known.find((one) => one === given.trim().toLowerCase());
      const hint = (): string => didYouMean(given, known) || ` There is: ${known.join(', ')}.`;
      if (!key) throw this.refusal(`${quoted(given.slice(0, 80))} is no ${noun}.${hint()}`);
      if (key in found) throw this.refusal(`the ${noun} ${quoted(key)} is given twice.`);
      found[key] = member ?? undefined;
    }
    return found;
  }

  commands(value: unknown, step: StepName): string[] {
    return [value ?? []].flat().flatMap((command) => {
      if (typeof command !== 'string' || command.includes('\0'))
        throw this.refusal(`the step ${quoted(step)} must be a command or a list of commands.`);
      return command.trim() || [];
    });
  }

  variables(value: unknown): Record<string, string> {
    const pairs = this.entries(value, 'env').map(([given, text]) => {
      const name = given.trim();
      if (!/^[A-Za-z_]\w*$/.test(name)) throw this.refusal(`${quoted(given)} is no name for a variable.`);
      if (typeof text === 'object' || String(text).includes('\0'))
        throw this.refusal(`the variable ${name} must be text.`);
      return [name, String(text)];
    });
    return Object.fromEntries(pairs);
  }

  path(value: unknown, key: string): string | undefined {
    if (value === undefined) return undefined;
    const path = typeof value === 'string' ? value.trim().replaceAll('\\', '/') : '';
    if (path === '' || /^[/~]|^[A-Za-z]:|(^|\/)\.\.(\/|$)|\0/.test(path))
      throw this.refusal(`${quoted(key)} must be a relative path inside the folder.`);
    return path.replace(/(^|\/)(\.?(\/|$))+/g, '$1').replace(/\/$/, '') || '.';
  }

  private entries(value: unknown, key: string): [string, unknown][] {
    if (value === undefined) return [];
    if (!isRecord(value)) throw this.refusal(`${quoted(key)} must be an object.`);
    return Object.entries(value);
  }
}

export function parseBuildFile(text: string, fileName: string): Recipe {
  const reader = new Reader(fileName);
  const keys = ['version', 'description', 'steps', 'env', 'output', 'descriptor'] as const;
  const file = reader.members(parseVersioned(text, fileName), 'key', keys);
  reader.refuseRepeats(text);
  const given = reader.members(file.steps, 'step', STEP_NAMES);
  const steps = STEP_NAMES.map((step) => [step, reader.commands(given[step], step)] as const);
  return {
    steps: Object.fromEntries(steps.filter(([, commands]) => commands.length > 0)),
    env: reader.variables(file.env),
    output: reader.path(file.output, 'output'),
    descriptor: reader.path(file.descriptor, 'descriptor'),
  };
}
