import { throwIfAborted } from '../../app/errors';
import type { Attributes, Listed } from '../connectors/files/file-system';
import { ignore, Refusal } from '../connectors/files/refusal';
import { checkCount, checkExpansion, linkOf, type Member, pathOf } from './member';
import { Replay } from './replay';
import type { Source } from './source';
import { unpack } from './unpack';

const MOST_LINKS = 40;
const STREAMS_KEPT = 16;

interface Node {
  /** A folder that is only implied has none. */
  member?: Member;
  children?: Map<string, Node>;
}

/** The index of one version of an archive. Its paths start with `/`, and no link leads out of it. */
export class Archive {
  count = 0;
  private expandsTo = 0;
  private readonly root: Node = { children: new Map() };
  /** Shared, as a large copy opens its file several times. */
  private readonly streams = new Map<Member, Source>();

  private constructor(
    private readonly source: Source,
    readonly version: Attributes,
  ) {}

  /** `signal` stops only the reading of the index. */
  static async read(name: string, file: Source, version: Attributes, signal: AbortSignal): Promise<Archive> {
    let isRead = false;
    const stoppable: Source = {
      ...file,
      async read(start, length) {
        if (!isRead) throwIfAborted(signal);
        return file.read(start, length);
      },
    };
    const { members, source } = await unpack(name, stoppable, version.size, ignore);
    const archive = new Archive(source, version);
    for await (const member of members) archive.add(member);
    isRead = true;
    return archive;
  }

  async describe(path: string, follows: boolean): Promise<Attributes> {
    return this.attributesOf(await this.find(path, follows));
  }

  async list(path: string): Promise<Listed[]> {
    const { children } = await this.find(path, true);
    if (!children) throw new Refusal('not-a-folder');
    return [...children].map(([name, node]) => ({ name, attributes: this.attributesOf(node) }));
  }

  async readLink(path: string): Promise<string> {
    const { member } = await this.find(path, false);
    if (member?.kind !== 'link') throw new Refusal('invalid', 'it is not a link');
    return linkOf(member, this.source);
  }

  async open(path: string): Promise<{ attributes: Attributes; read: Source['read'] }> {
    const node = await this.find(path, true);
    const { member } = node;
    if (node.children || !member) throw new Refusal('is-a-folder');
    if (member.kind !== 'file') throw new Refusal('unsupported', 'the archive holds no content for it');
    checkExpansion(this.expandsTo, this.version.size);
    const read = async (start: number, wanted: number): Promise<Uint8Array> => {
      const length = Math.min(wanted, member.size - start);
      if (length <= 0) return Buffer.alloc(0);
      if (!member.isPlain) return this.streamOf(member).read(start, length);
      return Buffer.from(await this.source.read(member.offset + start, length));
    };
    return { attributes: this.attributesOf(node), read };
  }

  private streamOf(member: Member): Source {
    const { streams } = this;
    const forget = (): boolean => streams.get(member) === stream && streams.delete(member);
    const stream: Source = streams.get(member) ?? new Replay(() => member.content(this.source), forget);
    streams.delete(member);
    streams.set(member, stream);
    for (const [old, unused] of streams) {
      if (streams.size <= STREAMS_KEPT) break;
      unused.release();
      streams.delete(old);
    }
    return stream;
  }

  /** The later of two members counts, but a folder never gives way to a file. */
  private add(stored: Member): void {
    const path = pathOf(stored.name);
    if (!path) return;
    const member = stored.kind === 'hard-link' ? (this.linkedBy(stored) ?? stored) : stored;
    let node = this.root;
    for (const name of path.split('/')) {
      if (!node.children) node.member = undefined;
      node.children ??= new Map();
      const child = node.children.get(name) ?? {};
      if (!node.children.has(name)) checkCount(++this.count);
      node.children.set(name, child);
      node = child;
    }
    if (member.kind === 'folder') node.children ??= new Map();
    else if (node.children) return;
    node.member = member;
    this.expandsTo += member.size;
  }

  private linkedBy({ link = '' }: Member): Member | undefined {
    const names = pathOf(link)?.split('/') ?? [];
    const member = names.reduce<Node | undefined>((node, name) => node?.children?.get(name), this.root)?.member;
    return member?.kind === 'file' ? member : undefined;
  }

  private async find(path: string, followsLast: boolean): Promise<Node> {
    const names = path.split('/').filter(Boolean).reverse();
    const trail = [this.root];
    for (let links = 0, name = names.pop(); name !== undefined; name = names.pop()) {
      if (name === '.' || name === '') continue;
      if (name === '..') trail.pop();
      const node = name === '..' ? trail.pop() : trail.at(-1)?.children?.get(name);
      if (!node) throw new Refusal('not-found');
      if (node.member?.kind === 'link' && (followsLast || names.length > 0)) {
        const target = await linkOf(node.member, this.source);
        if (target.startsWith('/') || ++links > MOST_LINKS) throw new Refusal('not-found');
        names.push(...target.split('/').reverse());
      } else trail.push(node);
    }
    return trail.at(-1) ?? this.root;
  }

  private attributesOf({ member }: Node): Attributes {
    if (!member) return { kind: 'folder', size: 0, modified: this.version.modified, mode: 0o755 };
    const { kind, size, modified, mode } = member;
    return { kind: kind === 'hard-link' ? 'special' : kind, size, modified, mode };
  }
}
