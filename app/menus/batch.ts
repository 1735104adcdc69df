import type { AttributeValue } from '../api/types/resources';
import { foldCase } from '../patterns/generic-name';
import { Column, type Mask } from './column';
import type { MenuEnvironment, Subject } from './model';

/** Something about an object that rules test. */
export interface Attribute {
  /** As a sentence names it. */
  label: string;
  read(subject: Subject, batch: Batch): AttributeValue | undefined;
  /** Whether it ignores case always, or where the host's file system does. The default is never. */
  ignoresCase?: 'always' | 'as-host';
}

/** Selected objects with one rule for letter case, and all that has been worked out about them for one menu. */
export class Batch {
  /** An empty selection counts as one object without attributes, so that rules about the environment still decide. */
  readonly all: Mask;
  /** By the text of the rule, so that equal rules of different contributions are worked out once. */
  readonly matches = new Map<string, Mask>();
  readonly verdicts = new Map<string, boolean>();
  private readonly columns = new Map<Attribute, Column>();
  private stateNames?: Map<string, string[]>;

  constructor(
    readonly subjects: readonly Subject[],
    readonly caseSensitive: boolean,
    readonly environment: MenuEnvironment,
  ) {
    this.all = (1n << BigInt(Math.max(subjects.length, 1))) - 1n;
  }

  folds({ ignoresCase }: Attribute): boolean {
    return ignoresCase === 'always' || (ignoresCase === 'as-host' && !this.caseSensitive);
  }

  column(attribute: Attribute): Column {
    let column = this.columns.get(attribute);
    if (!column) {
      column = new Column(this.valuesOf(attribute), this.all);
      this.columns.set(attribute, column);
    }
    return column;
  }

  private valuesOf(attribute: Attribute): (string | undefined)[] {
    const { subjects } = this;
    const folds = this.folds(attribute);
    let values: (string | undefined)[] | undefined;
    let lastValue: AttributeValue | undefined;
    let text: string | undefined;
    for (let index = 0; index < subjects.length; index++) {
      const value = attribute.read(subjects[index] as Subject, this);
      if (value !== lastValue) {
        if (index > 0) values ??= new Array(subjects.length).fill(text);
        lastValue = value;
        text = value === undefined ? undefined : folds && typeof value === 'string' ? foldCase(value) : String(value);
      }
      if (values) values[index] = text;
    }
    return values ?? [text];
  }

  /** How these objects' `states` and `attributes` spell a name that is given in lower case. */
  spellingsOf(name: string): readonly string[] | undefined {
    if (!this.stateNames) {
      const spellings = new Set<string>();
      let lastStates: object | undefined;
      for (const { states, resource } of this.subjects) {
        if (states !== lastStates) for (const key in states) spellings.add(key);
        lastStates = states;
        for (const key in resource?.attributes) spellings.add(key);
      }
      this.stateNames = new Map();
      for (const key of spellings) {
        this.stateNames.set(key.toLowerCase(), [...(this.stateNames.get(key.toLowerCase()) ?? []), key]);
      }
    }
    return this.stateNames.get(name);
  }
}

/** At least one batch, and at most two. */
export function batchesOf(selection: readonly Subject[], environment: MenuEnvironment): Batch[] {
  const exact = selection.filter((subject) => subject.context.caseSensitive);
  if (exact.length === selection.length) return [new Batch(selection, true, environment)];
  const folded = new Batch(
    selection.filter((subject) => !subject.context.caseSensitive),
    false,
    environment,
  );
  return exact.length === 0 ? [folded] : [new Batch(exact, true, environment), folded];
}
