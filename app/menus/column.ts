/** A set of the selected objects: bit n stands for the nth. */
export type Mask = bigint;

/** The objects that share a value. */
interface Group {
  value: string;
  members: number[];
  mask?: Mask;
}

/** A node of a radix tree over values, whose children are made when first asked for. */
interface Branch {
  groups: Group[];
  prefix: string;
  children?: Map<string, Branch>;
  mask?: Mask;
}

const FEW = 32;
const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

function maskOf(members: readonly number[], size: number): Mask {
  if (members.length <= FEW) return members.reduce((mask, member) => mask | (1n << BigInt(member)), 0n);
  const bytes = new Uint8Array((size + 7) >> 3);
  for (const member of members) bytes[member >> 3] = (bytes[member >> 3] ?? 0) | (1 << (member & 7));
  return BigInt(`0x${bytes.reduceRight((hex, byte) => hex + HEX_BYTES[byte], '')}`);
}

function commonPrefix(groups: readonly Group[]): string {
  let prefix = groups[0]?.value ?? '';
  for (const { value } of groups) while (!value.startsWith(prefix)) prefix = prefix.slice(0, -1);
  return prefix;
}

function childrenOf({ groups, prefix }: Branch): Map<string, Branch> {
  const buckets = new Map<string, Group[]>();
  for (const group of groups) {
    const next = group.value.charAt(prefix.length);
    const bucket = buckets.get(next);
    if (bucket) bucket.push(group);
    else buckets.set(next, [group]);
  }
  return new Map([...buckets].map(([next, bucket]) => [next, { groups: bucket, prefix: commonPrefix(bucket) }]));
}

/** One attribute of all selected objects, by distinct value, so that a rule costs little however many are selected. */
export class Column {
  private readonly byValue = new Map<string, Group>();
  private readonly groups: Group[] = [];
  private readonly complete: boolean;
  private root?: Branch;
  private sharedEnds?: [prefix: string, suffix: string];

  constructor(
    private readonly size: number,
    private readonly all: Mask,
    valueAt: (index: number) => string | undefined,
  ) {
    let group: Group | undefined;
    let present = 0;
    for (let index = 0; index < size; index++) {
      const value = valueAt(index);
      if (value === undefined) continue;
      present++;
      if (group?.value !== value) group = this.byValue.get(value);
      if (group) {
        group.members.push(index);
      } else {
        group = { value, members: [index] };
        this.byValue.set(value, group);
        this.groups.push(group);
      }
    }
    this.complete = present === size;
  }

  equalTo(value: string): Mask {
    const group = this.byValue.get(value);
    return group ? this.maskOfGroup(group) : 0n;
  }

  startingWith(prefix: string): Mask {
    let branch: Branch | undefined = this.tree();
    while (branch && !branch.prefix.startsWith(prefix)) {
      if (!prefix.startsWith(branch.prefix)) return 0n;
      branch.children ??= childrenOf(branch);
      branch = branch.children.get(prefix.charAt(branch.prefix.length));
    }
    if (!branch) return 0n;
    branch.mask ??= this.union(branch.groups);
    return branch.mask;
  }

  where(test: (value: string) => boolean): Mask {
    return this.union(this.groups.filter((group) => test(group.value)));
  }

  /**
   * Whether every object has a value that passes. `passesAround` may settle that at once: it says whether
   * every text with that beginning and that end passes.
   */
  every(test: (value: string) => boolean, passesAround?: (prefix: string, suffix: string) => boolean): boolean {
    if (!this.complete) return false;
    if (this.groups.length > FEW && passesAround?.(...this.ends())) return true;
    for (const { value } of this.groups) if (!test(value)) return false;
    return true;
  }

  private tree(): Branch {
    this.root ??= { groups: this.groups, prefix: commonPrefix(this.groups) };
    return this.root;
  }

  /** What all values begin and end with. The two overlap in none of them. */
  private ends(): [prefix: string, suffix: string] {
    if (!this.sharedEnds) {
      const { prefix } = this.tree();
      let suffix = this.groups[0]?.value ?? '';
      for (const { value } of this.groups) {
        while (value.length < prefix.length + suffix.length || !value.endsWith(suffix)) suffix = suffix.slice(1);
      }
      this.sharedEnds = [prefix, suffix];
    }
    return this.sharedEnds;
  }

  private maskOfGroup(group: Group): Mask {
    group.mask ??= group.members.length === this.size ? this.all : maskOf(group.members, this.size);
    return group.mask;
  }

  private union(groups: readonly Group[]): Mask {
    if (groups.length === 0) return 0n;
    if (this.complete && groups.length === this.groups.length) return this.all;
    if (groups.length <= FEW) return groups.reduce((mask, group) => mask | this.maskOfGroup(group), 0n);
    const members: number[] = [];
    for (const group of groups) for (const member of group.members) members.push(member);
    return maskOf(members, this.size);
  }
}
