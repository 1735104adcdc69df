import { ICON_NAMES } from '../icon-names';
import { quoted } from '../text/printable';
import type { Manifest, Problem } from './model';
import { didYouMean } from './suggest';
import { Refusal } from './tree';

const MAX_PROBLEMS_OF_A_KIND = 500;

/** What a manifest's folder adds to its text. */
export interface Surroundings {
  /** For what the manifest does not say itself. */
  defaults?: Partial<Pick<Manifest, 'id' | 'name' | 'version' | 'vendor'>>;
  /** The texts of `%key` labels. */
  strings?: ReadonlyMap<string, string>;
}

/** An icon that names a file. `set` replaces that name in the manifest. */
export interface IconUse {
  path: string;
  line: number;
  set(address: string | undefined): void;
}

/** A declaration that needs the plug-in's code. */
export interface CodeUse {
  /** As in `action "a.b"`. */
  what: string;
  line: number;
  declaration: { unavailable?: string };
}

/** The state of reading one manifest. */
export class Reading {
  pluginId = '';
  readonly problems: Problem[] = [];
  readonly iconUses: IconUse[] = [];
  readonly codeUses: CodeUse[] = [];
  /** For each action id, the lines that declare it. */
  readonly actionLines = new Map<string, number[]>();
  private readonly counts = { error: 0, warning: 0 };

  constructor(
    readonly file: string,
    readonly surroundings: Surroundings,
  ) {}

  report(severity: Problem['severity'], line: number, message: string): void {
    const count = ++this.counts[severity];
    if (count > MAX_PROBLEMS_OF_A_KIND + 1) return;
    const text = count > MAX_PROBLEMS_OF_A_KIND ? `There are more ${severity}s, which are not listed.` : message;
    this.problems.push({ file: this.file, line, severity, message: text });
  }

  warn(line: number, message: string): void {
    this.report('warning', line, message);
  }

  /** Turns a refusal into an error, with `consequence` after its cause. */
  attempt<T>(read: () => T, consequence?: () => string): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.report('error', error.line, consequence ? `${error.message} ${consequence()}` : error.message);
      return undefined;
    }
  }

  /** Looks up `%key` or `%key default text`. `%%` starts a text that begins with a percent sign. */
  translate(text: string, line: number): string {
    if (text.startsWith('%%')) return text.slice(1);
    const [, key, fallback] = /^%(\S+)\s*(.*)$/s.exec(text) ?? [];
    if (key === undefined) return text;
    const found = this.surroundings.strings?.get(key)?.trim() || fallback;
    if (!found) this.warn(line, `plugin.properties has no text for ${quoted(`%${key}`)}, so the key is shown.`);
    return found || key;
  }

  /** Notes which of a declaration's icons are files, and whether it needs code. */
  track<
    T extends { id?: string; name?: string; icon?: string; iconlive?: string; class?: string; unavailable?: string },
  >(noun: string, line: number, declaration: T): T {
    for (const key of ['icon', 'iconlive'] as const) {
      const path = declaration[key];
      if (path === undefined || path.startsWith('data:image/')) continue;
      const set = (address: string | undefined): void => {
        declaration[key] = address;
      };
      if (/[./\\]/.test(path)) this.iconUses.push({ path, line, set });
      else set(this.builtInIcon(path, line));
    }
    if (declaration.class !== undefined) {
      this.codeUses.push({ what: `${noun} ${quoted(declaration.id ?? declaration.name ?? '')}`, line, declaration });
    }
    return declaration;
  }

  private builtInIcon(name: string, line: number): string | undefined {
    const found = ICON_NAMES.find((known) => known === name.toLowerCase());
    if (!found) this.warn(line, `Yonder has no icon ${quoted(name)}. It is left out.${didYouMean(name, ICON_NAMES)}`);
    return found;
  }
}
