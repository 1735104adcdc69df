/** A set of the selected objects: bit n stands for the nth. */
export type Mask = bigint;

/** A node of a radix tree over the values, whose children are made when first asked for. */
interface Branch {
  members: number[];
  /** What all their values begin with. */
  prefix: string;
  /** By the next character: a branch, or only its members until it is asked for. */
  children?: Map<number, Branch | number[]>;
  mask?: Mask;
}

/** Stands in a summary for a character that differs between values. No name holds it. */
export const UNKNOWN_CHARACTER = '\0';

const FEW = 32;
const END_OF_VALUE = -1;
const SURROGATE = /[\ud800-\udfff]/;
const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

function maskOf(members: number[], size: number): Mask {
  if (members.length <= FEW) return members.reduce((mask, member) => mask | (1n << BigInt(member)), 0n);
  const bytes = new Uint8Array((size + 7) >> 3);
  for (const member of members) bytes[member >> 3] = (bytes[member >> 3] ?? 0) | (1 << (member & 7));
  return BigInt(`0x${bytes.reduceRight((hex, byte) => hex + HEX_BYTES[byte], '')}`);
}

/** One text for all values of one length, which keeps the characters that they agree on. */
function summarize(values: readonly string[]): string[] {
  const byLength = new Map<number, number[]>();
  const others: string[] = [];
  for (const value of values) {
    const codes = byLength.get(value.length);
    if (SURROGATE.test(value)) {
      others.push(value);
    } else if (codes) {
      for (let at = 0; at < codes.length; at++) if (codes[at] !== value.charCodeAt(at)) codes[at] = 0;
    } else {
      byLength.set(
        value.length,
        Array.from(value, (character) => character.charCodeAt(0)),
      );
    }
  }
  return [...byLength.values()].map((codes) => codes.map((code) => String.fromCharCode(code)).join('')).concat(others);
}

/** One attribute of all selected objects, indexed so that a rule costs little however many are selected. */
export class Column {
  private readonly complete: boolean;
  private root?: Branch;
  private distinctValues?: string[];
  private summaries?: string[];

  /** `values` has one value for each object, or only one if all have the same. */
  constructor(
    private readonly values: readonly (string | undefined)[],
    private readonly all: Mask,
  ) {
    this.complete = values.length > 0 && !values.includes(undefined);
  }

  equalTo(value: string): Mask {
    if (this.values.length === 1) return this.values[0] === value ? this.all : 0n;
    const branch = this.find(value);
    return this.maskOfBranch(branch?.prefix === value ? this.child(branch, END_OF_VALUE) : undefined);
  }

  startingWith(prefix: string): Mask {
    if (this.values.length === 1) return this.values[0]?.startsWith(prefix) ? this.all : 0n;
    return this.maskOfBranch(this.find(prefix));
  }

  /** For attributes with few distinct values. */
  where(test: (value: string) => boolean): Mask {
    if (this.values.length === 1) return this.every(test) ? this.all : 0n;
    let mask = 0n;
    for (const value of this.distinct()) if (test(value)) mask |= this.equalTo(value);
    return mask;
  }

  /** As `where`, for values that mostly differ, such as names. */
  whereEach(test: (value: string) => boolean): Mask {
    const members: number[] = [];
    for (const [index, value] of this.values.entries()) if (value !== undefined && test(value)) members.push(index);
    return members.length === this.values.length ? this.all : maskOf(members, this.values.length);
  }

  /** Whether every object has a value that passes. */
  every(test: (value: string) => boolean): boolean {
    if (!this.complete) return false;
    return this.values.length === 1 ? test(this.values[0] as string) : this.distinct().every(test);
  }

  /** As `every`, for many distinct values and a generic name that does not hold `UNKNOWN_CHARACTER`. */
  everyFits(matches: (value: string) => boolean): boolean {
    if (!this.complete) return false;
    const values = this.values as readonly string[];
    if (values.length > FEW) {
      this.summaries ??= summarize(values);
      if (this.summaries.every(matches)) return true;
    }
    return values.every(matches);
  }

  private distinct(): string[] {
    if (!this.distinctValues) {
      const found = new Set<string>();
      let last: string | undefined;
      for (const value of this.values) {
        if (value !== last && value !== undefined) found.add(value);
        last = value;
      }
      this.distinctValues = [...found];
    }
    return this.distinctValues;
  }

  /** The branch of all values that begin with `prefix`. */
  private find(prefix: string): Branch | undefined {
    if (!this.root) {
      const members = new Array<number>(this.values.length);
      let count = 0;
      for (let index = 0; index < members.length; index++)
        if (this.values[index] !== undefined) members[count++] = index;
      members.length = count;
      this.root = this.branchOf(members, 0);
    }
    let branch: Branch | undefined = this.root;
    while (branch && !branch.prefix.startsWith(prefix)) {
      if (!prefix.startsWith(branch.prefix)) return undefined;
      branch = this.child(branch, prefix.charCodeAt(branch.prefix.length));
    }
    return branch;
  }

  /** The values of `members` are known to agree on their first `agreed` characters. */
  private branchOf(members: number[], agreed: number): Branch {
    const first = this.values[members[0] ?? 0] ?? '';
    let length = first.length;
    for (let index = 1; index < members.length && length > agreed; index++) {
      const value = this.values[members[index] as number] as string;
      if (value === first) continue;
      let at = agreed;
      while (at < length && value.charCodeAt(at) === first.charCodeAt(at)) at++;
      length = at;
    }
    return { members, prefix: first.slice(0, length) };
  }

  private child(branch: Branch, code: number): Branch | undefined {
    branch.children ??= this.split(branch);
    let child = branch.children.get(code);
    if (Array.isArray(child)) {
      child = this.branchOf(child, branch.prefix.length + 1);
      branch.children.set(code, child);
    }
    return child;
  }

  private split({ members, prefix }: Branch): Map<number, number[]> {
    const at = prefix.length;
    const buckets = new Map<number, number[]>();
    let lastCode: number | undefined;
    let bucket: number[] = [];
    for (const member of members) {
      const value = this.values[member] as string;
      const code = at < value.length ? value.charCodeAt(at) : END_OF_VALUE;
      if (code !== lastCode) {
        lastCode = code;
        bucket = buckets.get(code) ?? [];
        if (bucket.length === 0) buckets.set(code, bucket);
      }
      bucket.push(member);
    }
    return buckets;
  }

  private maskOfBranch(branch: Branch | undefined): Mask {
    if (!branch || branch.members.length === 0) return 0n;
    branch.mask ??=
      branch.members.length === this.values.length ? this.all : maskOf(branch.members, this.values.length);
    return branch.mask;
  }
}
