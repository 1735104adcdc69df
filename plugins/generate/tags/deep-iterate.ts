import { TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import { ModelNode } from '../model/node';
import { Role, type Tag } from '../run/tag';
import { Indenter, repeated, type Writer } from '../run/writers';
import type { Nodes } from '../xpath/values';
import { standardTag } from './definition';

interface Item {
  node: ModelNode;
  depth: number;
  above?: Item;
}

const WALK = new Role<Walk>();

class Walk {
  /** Writes the children of the item whose body is running. */
  content?: (out: Writer) => Promise<void>;
  private readonly seen?: Set<ModelNode>;
  private isFirst = true;

  constructor(private readonly tag: Tag) {
    if (!tag.flag('allowDuplicates', true)) this.seen = new Set();
  }

  async depthFirst(items: Item[], out: Writer): Promise<void> {
    for (const item of items) {
      if (!this.isNew(item)) continue;
      const children = await this.below(item);
      let isPlaced = false;
      const content = async (at: Writer): Promise<void> => {
        isPlaced = true;
        await this.depthFirst(children, this.indented(at, 1));
        this.enter(item, children);
        this.content = this.tag.attributes.has('filter') ? undefined : content;
      };
      this.content = this.tag.attributes.has('filter') ? undefined : content;
      await this.visit(item, children, out);
      if (!isPlaced) await content(out);
    }
  }

  async breadthFirst(items: Item[]): Promise<void> {
    for (const item of items) {
      if (!this.isNew(item)) continue;
      const children = await this.below(item);
      await this.visit(item, children, this.indented(this.tag.out, item.depth - 1));
      for (const child of children) items.push(child);
    }
  }

  /** A node that is above itself would start a cycle. */
  async below(item: Item): Promise<Item[]> {
    const isAbove = (node: ModelNode): boolean => {
      let above: Item | undefined = item;
      while (above && above.node !== node) above = above.above;
      return above !== undefined && above.depth > 0;
    };
    this.tag.assign([item.node]);
    const nodes: Nodes = (await this.tag.nodes('select', item.node)).filter((node) => !isAbove(node));
    if (nodes.length > 0 && item.depth >= LIMITS.modelDepth) {
      throw pastLimit('<c:deepIterate> goes deeper than', LIMITS.modelDepth, 'levels');
    }
    await this.tag.context.budget.tag();
    return nodes.map((node) => ({ node, depth: item.depth + 1, above: item }));
  }

  private isNew({ node }: Item): boolean {
    return !this.seen || (!this.seen.has(node) && Boolean(this.seen.add(node)));
  }

  private indented(out: Writer, times: number): Writer {
    const indent = this.tag.text('indent');
    return indent === '' || times === 0 ? out : new Indenter(out, repeated(indent, times));
  }

  private enter({ node, depth }: Item, children: Item[]): void {
    this.tag.assign([node]);
    if (!this.tag.attributes.has('varStatus')) return;
    const status = new ModelNode('element', 'status');
    status.addAttribute('depth', String(depth));
    if (children.length === 0) status.addAttribute('isLeaf', 'true');
    this.tag.assign([status], 'varStatus');
  }

  private async visit(item: Item, children: Item[], out: Writer): Promise<void> {
    const { tag } = this;
    this.enter(item, children);
    if (tag.attributes.has('filter') && !(await tag.xpath.resolveTest(tag.text('filter'), item.node))) return;
    if (!this.isFirst) out.write(tag.text('delimiter'));
    this.isFirst = false;
    await tag.bodyAt(item.node, 1, 1, out);
  }
}

async function deepIterate(tag: Tag): Promise<void> {
  const isDepthFirst = tag.oneOf('traversal', ['depthFirst', 'breadthFirst']) === 'depthFirst';
  const node = tag.attributes.has('initialContext')
    ? await tag.first('initialContext')
    : tag.xpath.currentXPathContextObject();
  const walk = WALK.give(tag, new Walk(tag));
  await tag.restoring([tag.optional('var'), tag.optional('varStatus')], async () => {
    const items = await walk.below({ node, depth: 0 });
    await (isDepthFirst ? walk.depthFirst(items, tag.out) : walk.breadthFirst(items));
  });
}

async function deepContent(tag: Tag): Promise<void> {
  const { content } = WALK.need(tag, 'c:deepIterate');
  if (!content) throw new TagError(`<${tag.node.name}> can't be used with "filter" or breadthFirst.`);
  await content(tag.out);
}

export const DEEP_TAGS = {
  deepIterate: standardTag(
    'select initialContext? indent? traversal? filter? var? varStatus? delimiter? allowDuplicates?',
    'needed',
    deepIterate,
  ),
  deepContent: standardTag('', 'none', deepContent),
};
