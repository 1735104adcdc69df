import { allTypes, type Import, type Outline } from './outline';

export type NewImport = Pick<Import, 'name' | 'isStatic'>;

export const importLine = ({ name, isStatic }: NewImport): string => `import ${isStatic ? 'static ' : ''}${name};`;

const AGREEING = /^java\.(io|math|time|util|util\.(concurrent|function|stream)|lang\.annotation(\.\w+)?)$/;

/** Chooses how new code in a file spells a name, so that no name there changes its meaning. */
export class Importer {
  private readonly added: NewImport[] = [];
  private readonly declaredTypes: Set<string>;

  /** `neighbours` are the types of the file's package, and `newType` is one that the code declares. */
  constructor(
    private readonly outline: Outline,
    private readonly neighbours: readonly string[] = [],
    newType = '',
  ) {
    this.declaredTypes = new Set([
      newType,
      ...allTypes(outline).flatMap(({ name, typeVariables }) => [name, ...typeVariables]),
    ]);
  }

  /** The imports that the names given so far need: the static ones, and the others, each sorted. */
  get blocks(): NewImport[][] {
    const sorted = [...this.added].sort((a, b) => (a.name < b.name ? -1 : 1));
    return [true, false]
      .map((isStatic) => sorted.filter((one) => one.isStatic === isStatic))
      .filter(({ length }) => length > 0);
  }

  /** Whether a simple name is known to stand for a type here. */
  knows(name: string): boolean {
    const isThere = this.declaredTypes.has(name) || this.neighbours.includes(name) || this.outline.words.has(name);
    return isThere || this.imported(name) !== undefined;
  }

  /** The packages and types whose members are all imported. */
  get onDemand(): string[] {
    return this.outline.imports.filter(({ name }) => name.endsWith('.*')).map(({ name }) => name.slice(0, -2));
  }

  type(packageName: string, name: string): string {
    const qualified = `${packageName}.${name}`;
    const { outline } = this;
    const isOwnPackage = packageName === outline.packageName;
    if (this.declaredTypes.has(name)) {
      const namesakes = allTypes(outline).filter((type) => type.name === name || type.typeVariables.includes(name));
      return namesakes.length === 1 && namesakes[0]?.qualifiedName === qualified ? name : qualified;
    }
    const imported = this.imported(name);
    if (imported) return imported.name === qualified ? name : qualified;
    if (isOwnPackage) return name;
    const isHidden = this.neighbours.includes(name);
    if (packageName === 'java.lang') return isHidden ? qualified : name;
    // Of two packages on demand, both may have the name. The JDK's own that are used most never clash.
    const { onDemand } = this;
    const isUnambiguous = onDemand.length === 1 || onDemand.every((other) => AGREEING.test(other));
    if (!isHidden && onDemand.includes(packageName) && isUnambiguous) return name;
    if (outline.words.has(name)) return qualified;
    this.added.push({ name: qualified, isStatic: false });
    return name;
  }

  /** A static field of a top-level type. */
  constant(packageName: string, typeName: string, name: string): string {
    const owner = `${packageName}.${typeName}`;
    const imported = this.imported(name);
    const isField = allTypes(this.outline).some(({ fields }) => fields.includes(name));
    if (!isField && imported?.name === `${owner}.${name}`) return name;
    if (!isField && !imported && this.onDemand.join() === owner) return name;
    if (imported || this.outline.words.has(name)) return `${this.type(packageName, typeName)}.${name}`;
    this.added.push({ name: `${owner}.${name}`, isStatic: true });
    return name;
  }

  private imported(simpleName: string): NewImport | undefined {
    return [...this.outline.imports, ...this.added].find(({ name }) => name.endsWith(`.${simpleName}`));
  }
}
