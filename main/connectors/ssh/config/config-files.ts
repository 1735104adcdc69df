import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { hasCode, messageOf, YonderError } from '../../../../app/errors';
import { printable, quoted } from '../../../../app/text/printable';
import { expandHome, readLocalText } from '../local-files';
import { type Condition, parseCriteria } from './conditions';
import { expandGlob } from './glob';
import { BadLine, splitArguments, splitKeyword } from './lines';
import { mergeOptions, type Options, parseOption } from './options';
import { matchesList } from './patterns';
import { expandVariables } from './tokens';

const LIMITS = { depth: 16, files: 10_000, fileMiB: 8, totalCharacters: 32 * 1024 * 1024 };

interface ConfigSource {
  path: string;
  /** Where relative includes are looked for. */
  folder: string;
  required?: boolean;
}

/** A run of lines under one condition. */
export interface Section {
  condition?: Condition;
  options: Options;
  /** A line here is bad, so no host that it applies to may be connected on a guess. */
  fault?: string;
}

/** The config with its includes in place. Reading runs no command. */
export class ConfigFiles {
  readonly sections: Section[] = [];
  readonly problems: string[] = [];
  /** Every file that was looked for, and every folder that was searched. */
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
  /** Those of the files that exist. */
  readonly found = new Set<string>();
  /** Set if a source itself could not be read. */
  failure?: unknown;
  private readonly hash = createHash('sha256');
  private readonly ignoredKeywords: string[] = [];
  private readonly spent = { files: 0, characters: 0 };

  constructor(sources: ConfigSource[]) {
    for (const { path, folder, required } of sources) {
      try {
        if (!this.readFile(path, folder, [], undefined) && required) {
          throw new YonderError('not-found', `The ssh config ${printable(path)} does not exist.`);
        }
      } catch (error) {
        if (required) this.failure = error;
        else this.report(this.startSection(undefined), messageOf(error));
      }
    }
  }

  /** Differs whenever what was read differs. */
  digest(): string {
    return this.hash.copy().update(this.problems.join()).digest('hex');
  }

  private startSection(condition: Condition | undefined): Section {
    const section = { condition, options: {} };
    this.sections.push(section);
    return section;
  }

  private report(section: Section | undefined, problem: string): void {
    this.problems.push(problem);
    if (section) section.fault ??= problem;
  }

  private readFile(path: string, folder: string, includers: string[], parent: Condition | undefined): boolean {
    this.files.add(path);
    this.spent.files++;
    const guessed = new Set<number>();
    const text = readLocalText(path, LIMITS.fileMiB, (line) => guessed.add(line));
    if (text === undefined) return false;
    this.found.add(path);
    this.hash.update(`${path}\0${text}\0`);
    this.spent.characters += text.length;
    let section = this.startSection(parent);
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      const { keyword, rest = '' } = splitKeyword(line) ?? {};
      if (keyword === undefined) continue;
      const place = `${printable(path)}, line ${index + 1}`;
      if (guessed.has(index + 1)) this.report(undefined, `${place}: this is not UTF-8, so it is read as Latin-1.`);
      if (/(?!\t)\p{Cc}/u.test(line)) this.report(undefined, `${place}: this has a control character.`);
      try {
        if (keyword === 'host' || keyword === 'match') {
          const condition: Condition = { parent };
          section = this.startSection(condition);
          const words = splitArguments(rest);
          if (keyword === 'match') condition.criteria = parseCriteria(words);
          else if (words.length === 0 || words.includes('')) throw new BadLine('Host needs a name');
          else condition.hosts = words;
        } else if (keyword === 'include') {
          try {
            this.include(splitArguments(rest), folder, [...includers, path], section.condition);
          } finally {
            section = this.startSection(section.condition);
          }
        } else if (!this.addOption(section, keyword, rest)) {
          // It may belong to a newer OpenSSH, so it stops no connection.
          this.report(undefined, `${place}: ${quoted(keyword)} is not a keyword of ssh config.`);
        }
      } catch (error) {
        this.report(section, `${place}: ${messageOf(error).replace(/\.$/, '')}.`);
      }
    }
    return true;
  }

  private addOption(section: Section, keyword: string, rest: string): boolean {
    const options = parseOption(keyword, rest);
    if (!options) return matchesList(keyword, this.ignoredKeywords);
    this.ignoredKeywords.push(...(options.ignoreunknown?.toLowerCase().split(',') ?? []));
    mergeOptions(section.options, options);
    return true;
  }

  private include(patterns: string[], folder: string, includers: string[], parent: Condition | undefined): void {
    if (patterns.length === 0) throw new BadLine('Include needs a file');
    if (includers.length > LIMITS.depth) throw new BadLine(`includes are nested more than ${LIMITS.depth} deep`);
    const paths = patterns.flatMap((pattern) =>
      expandGlob(resolve(folder, expandVariables(expandHome(pattern))), (listed) => this.folders.add(listed)),
    );
    let firstError: unknown;
    for (const path of paths) {
      if (this.spent.files >= LIMITS.files || this.spent.characters > LIMITS.totalCharacters) {
        throw new BadLine('the includes come to more than 10,000 files or 32 MiB');
      }
      try {
        if (includers.includes(path)) throw new BadLine(`${printable(path)} includes itself`);
        this.readFile(path, folder, includers, parent);
      } catch (error) {
        if (!hasCode(error, 'is-a-folder')) firstError ??= error;
      }
    }
    if (firstError) throw firstError;
  }
}
