import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { lineEndingOf } from '../run/writers';

/** Stands where the imports go. It is a noncharacter, which no real text holds. */
export const IMPORTS_MARK = '\ufdd0';

const QUALIFIED = /[\p{L}_$][\p{L}\p{N}_$]*(?:\.[\p{L}_$][\p{L}\p{N}_$]*)+/gu;

/** The imports of one Java file. */
export class Imports {
  /** The full name that each simple name stands for. */
  private readonly meanings = new Map<string, string>();
  private readonly imported: string[] = [];
  private isWritten = false;

  constructor(private readonly ownPackage: string) {}

  imply(name: string): void {
    const simple = name.slice(name.lastIndexOf('.') + 1);
    if (!this.meanings.has(simple))
      this.meanings.set(simple, simple === name && this.ownPackage ? `${this.ownPackage}.${name}` : name);
  }

  /** `type` with each full name shortened, unless its simple name is taken. */
  shorten(type: string): string {
    return type.replace(QUALIFIED, (name) => {
      const dot = name.lastIndexOf('.');
      const [holder, simple] = [name.slice(0, dot), name.slice(dot + 1)];
      if (this.meanings.has(simple)) return this.meanings.get(simple) === name ? simple : name;
      const needsImport = holder !== 'java.lang' && holder !== this.ownPackage;
      if (needsImport && this.isWritten)
        throw new TagError(`${quote(name)} comes after <java:format> has written the imports.`);
      if (needsImport) this.imported.push(name);
      this.meanings.set(simple, name);
      return simple;
    });
  }

  /** Writes them at their mark, if `text` has it. */
  place(text: string): string {
    const at = text.indexOf(IMPORTS_MARK);
    if (at < 0) return text;
    this.isWritten = true;
    const lines = this.imported.sort().map((name) => `import ${name};${lineEndingOf(text)}`);
    return text.slice(0, at) + lines.join('') + text.slice(at + 1).replaceAll(IMPORTS_MARK, '');
  }

  finish(text: string): string {
    const placed = this.place(text);
    if (!this.isWritten) throw new TagError('A tag around <java:importsLocation> has dropped it.');
    return placed;
  }
}
