// Runs a compiled template.
import type { Awaitable } from '../../../app/api';
import { quote } from '../../shared/refusal';
import { endsTheRun, type Origin, TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import type { ModelNode } from '../model/node';
import { readBoolean } from '../template/compile';
import type { TagNode, TemplateNode } from '../template/model';
import { asNodes, type Nodes, type Value } from '../xpath/values';
import type { RunContext } from './context';
import { XPathContextExtender } from './extender';
import { newSheet, type Sheet } from './sheet';
import type { Transformation } from './transformation';
import { TextWriter, type Writer } from './writers';

/** Where a part of a template runs. */
export interface Setting {
  context: RunContext;
  transformation: Transformation;
  sheet: Sheet;
  out: Writer;
  parent?: Tag;
  /** How many templates are open. */
  depth: number;
}

/** What a tag tells the tags inside it, also those of other templates. */
export class Role<T> {
  private readonly values = new WeakMap<Tag, T>();

  give(tag: Tag, value: T): T {
    this.values.set(tag, value);
    return value;
  }

  /** That of the nearest tag around `tag` that has one. */
  around(tag: Tag): T | undefined {
    let above = tag.setting.parent;
    while (above && !this.values.has(above)) above = above.setting.parent;
    return above && this.values.get(above);
  }

  /** `outer` names the tag that gives it. */
  need(tag: Tag, outer: string): T {
    const value = this.around(tag);
    if (value === undefined) throw new TagError(`<${tag.node.name}> must be inside <${outer}>.`);
    return value;
  }
}

/** One run of one tag, with its attributes expanded. */
export class Tag {
  readonly context: RunContext;
  readonly out: Writer;
  readonly xpath: XPathContextExtender;
  readonly origin: Origin;

  constructor(
    readonly node: TagNode,
    readonly setting: Setting,
    readonly attributes: ReadonlyMap<string, string>,
  ) {
    this.context = setting.context;
    this.out = setting.out;
    this.xpath = XPathContextExtender.getInstance(setting.context);
    this.origin = node.origin;
  }

  optional(name: string): string | undefined {
    return this.attributes.get(name);
  }

  text(name: string): string {
    return this.attributes.get(name) ?? '';
  }

  flag(name: string, byDefault: boolean): boolean {
    return this.attributes.has(name) ? readBoolean(name, this.text(name)) : byDefault;
  }

  count(name: string, byDefault: number, least = 0): number {
    const text = this.optional(name)?.trim();
    if (text === undefined) return byDefault;
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new TagError(`"${name}" must be a whole number from ${least} up, not ${quote(text)}.`);
  }

  oneOf<Word extends string>(name: string, words: [byDefault: Word, ...Word[]]): Word {
    const text = this.optional(name)?.trim() ?? words[0];
    const word = words.find((one) => one.toLowerCase() === text.toLowerCase());
    if (word === undefined) throw new TagError(`"${name}" must be ${words.join(' or ')}, not ${quote(text)}.`);
    return word;
  }

  /** The names of a comma list. */
  names(name: string): string[] | undefined {
    return this.attributes.has(name) ? (this.text(name).match(/[^,\s]+/g) ?? []) : undefined;
  }

  value(name = 'select'): Awaitable<Value> {
    return this.xpath.resolveAsObject(this.text(name));
  }

  async nodes(name = 'select', at?: ModelNode): Promise<Nodes> {
    return asNodes(await this.xpath.resolveAsObject(this.text(name), at), `"${name}"`);
  }

  async first(name = 'select'): Promise<ModelNode> {
    const [node] = await this.nodes(name);
    if (!node) throw new TagError(`${quote(this.text(name))} selects nothing.`);
    return node;
  }

  /** Sets the variable that the attribute names, if the tag has that attribute. */
  assign(value: Value, attribute = 'var'): void {
    const name = this.optional(attribute)?.trim();
    if (name === undefined) return;
    if (!/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(name)) throw new TagError(`${quote(name)} is not a name for a variable.`);
    this.context.variables.set(name, value);
  }

  /** Afterwards, these variables are as they were. */
  async restoring(names: (string | undefined)[], work: () => Promise<unknown>): Promise<void> {
    const { variables } = this.context;
    const saved = names.flatMap((name) => (name ? [{ name: name.trim(), value: variables.get(name.trim()) }] : []));
    try {
      await work();
    } finally {
      for (const { name, value } of saved) value === undefined ? variables.delete(name) : variables.set(name, value);
    }
  }

  body(out = this.out): Promise<void> {
    return render(this.node.body ?? [], { ...this.setting, parent: this, out });
  }

  async bodyAt(node: ModelNode, position = 1, size = 1, out = this.out): Promise<void> {
    this.xpath.pushXPathContextObject(node, position, size);
    try {
      await this.body(out);
    } finally {
      this.xpath.popXPathContextObject();
    }
  }

  async bodyText(): Promise<string> {
    const out = new TextWriter(this.context.budget);
    await this.body(out);
    return out.text;
  }

  async include(path: string, changes: Partial<Setting> = {}, fromBase = false): Promise<void> {
    const setting = { ...this.setting, parent: this, depth: this.setting.depth + 1, ...changes };
    if (setting.depth > LIMITS.templateDepth) {
      throw pastLimit('Templates include each other deeper than', LIMITS.templateDepth, 'levels');
    }
    await render(await setting.transformation.template(path, this.origin, fromBase), setting);
  }

  /** Runs a template for an output of its own. */
  async sheet(path: string): Promise<Rendered> {
    return renderSheet(this.context, (sheet, out) => this.include(path, { sheet, out }));
  }
}

export interface Rendered {
  text: string;
  sheet: Sheet;
}

export async function renderSheet(
  { budget }: RunContext,
  fill: (sheet: Sheet, out: Writer) => Promise<void>,
): Promise<Rendered> {
  const [sheet, out] = [newSheet(), new TextWriter(budget)];
  await fill(sheet, out);
  return { text: sheet.imports?.finish(out.text) ?? out.text, sheet };
}

async function runTag(node: TagNode, setting: Setting): Promise<void> {
  const xpath = XPathContextExtender.getInstance(setting.context);
  const attributes = new Map<string, string>();
  for (const [name, parts] of node.attributes) {
    const [only = ''] = parts;
    attributes.set(name, parts.length <= 1 && typeof only === 'string' ? only : await xpath.resolveDynamic(parts));
  }
  await node.definition.run(new Tag(node, setting, attributes));
}

/** A tag that fails is logged, and the rest goes on. */
export async function render(nodes: TemplateNode[], setting: Setting): Promise<void> {
  const { context, out } = setting;
  // This also starts on a fresh stack, however deep the templates nest.
  await context.budget.tag();
  for (const node of nodes) {
    if (typeof node === 'string') {
      out.write(node);
      continue;
    }
    try {
      const breath = context.budget.tag();
      if (breath) await breath;
      if (node.kind === 'tag') await runTag(node, setting);
      else out.write(await XPathContextExtender.getInstance(context).resolveEmbedded(node));
    } catch (error) {
      setting.sheet.failed = true;
      context.log.fail(error, node.origin);
      if (endsTheRun(error)) throw error;
    }
  }
}
