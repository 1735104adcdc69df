import type { Severity } from '../../../app/api';
import { quote } from '../../shared/refusal';
import { messageOf, type Origin, type Place, positionsIn, TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import { parseXPath } from '../xpath/parse';
import { STANDARD_PREFIXES, type TagLibrary, type TagNode, type TagShape, type TemplateNode } from './model';
import { embedded, type Part, splitAttribute } from './parts';
import { type Attributes, lineOfOnly, type Markup, Scanner } from './scan';

const LONGEST_MARKUP = 120;
const MOST_PROBLEMS = 100;

export interface CompileOptions {
  file: Place;
  /** Its path in its transformation. */
  template: string;
  embeds: boolean;
  libraries: ReadonlyMap<string, TagLibrary>;
  /** The prefixes that need no directive, with the ids of their libraries. */
  prefixes: ReadonlyMap<string, string>;
}

export interface Compiled {
  nodes: TemplateNode[];
  /** With an error among them, it can't be run. */
  problems: { severity: Severity; message: string; origin: Origin }[];
}

type TagMarkup = Extract<Markup, { prefix: string }>;

class Compiler {
  private readonly result: Compiled = { nodes: [], problems: [] };
  private readonly open: TagNode[] = [];
  private readonly prefixes: Map<string, string>;
  private readonly warnedOf = new Set<string>();
  private readonly positionOf: ReturnType<typeof positionsIn>;
  private readonly scanner: Scanner;

  constructor(
    private readonly text: string,
    private readonly options: CompileOptions,
  ) {
    this.prefixes = new Map(options.prefixes);
    this.positionOf = positionsIn(text);
    this.scanner = new Scanner(text, { embeds: options.embeds, isTag: (...tag) => this.isTag(...tag) });
  }

  compile(): Compiled {
    const { text, result } = this;
    let done = 0;
    for (let markup = this.scanner.next(); markup; markup = this.scanner.next()) {
      const { start, end } = (this.isRemovable(markup) && lineOfOnly(text, markup)) || markup;
      if (start > done) this.add(text.slice(done, start));
      done = end;
      const origin = this.originOf(markup.start, markup.end);
      this.checking(origin, () => this.take(markup, origin));
      if (result.problems.length >= MOST_PROBLEMS && result.problems.at(-1)?.severity === 'error') return result;
      if (this.open.length > LIMITS.tagDepth) {
        this.report('error', pastLimit('Tags are nested deeper than', LIMITS.tagDepth).message, origin);
        return result;
      }
    }
    if (done < text.length) this.add(text.slice(done));
    for (const { name, origin } of this.open) this.report('error', `<${name}> has no </${name}>.`, origin);
    return result;
  }

  private originOf(start: number, end: number): Origin {
    const shown = this.text.slice(start, Math.min(end, start + LONGEST_MARKUP)).replace(/\s+/g, ' ');
    const { file, template } = this.options;
    return { ...file, ...this.positionOf(start), template, markup: end - start > LONGEST_MARKUP ? `${shown}…` : shown };
  }

  private report(severity: Severity, message: string, origin: Origin): void {
    this.result.problems.push({ severity, message, origin });
  }

  private checking(origin: Origin, check: () => void): void {
    try {
      check();
    } catch (error) {
      this.report('error', messageOf(error), origin);
    }
  }

  private add(node: TemplateNode): void {
    (this.open.at(-1)?.body ?? this.result.nodes).push(node);
  }

  private isTag(prefix: string, name: string, offset: number): boolean {
    if (this.prefixes.has(prefix)) return true;
    const meant = STANDARD_PREFIXES.get(prefix) ?? '';
    if (!this.warnedOf.has(prefix) && this.options.libraries.get(meant)?.tags.has(name)) {
      this.warnedOf.add(prefix);
      const message = `<${prefix}:${name}> is taken as text. To use it, add <%@taglib prefix="${prefix}" id="${meant}"%>.`;
      this.report('warning', message, this.originOf(offset, offset));
    }
    return false;
  }

  private libraryOf(prefix: string): TagLibrary | undefined {
    return this.options.libraries.get(this.prefixes.get(prefix) ?? '');
  }

  private isRemovable(markup: Markup): boolean {
    if ('prefix' in markup) return this.libraryOf(markup.prefix)?.tags.get(markup.name)?.keepsLine === false;
    return markup.kind === 'comment' || markup.kind === 'directive';
  }

  private take(markup: Markup, origin: Origin): void {
    if (markup.kind === 'broken') throw new TagError(markup.message);
    if (markup.kind === 'expression') this.add({ kind: 'expression', ...embedded(markup.source), origin });
    else if (markup.kind === 'directive') this.takeDirective(markup.name, markup.attributes, origin);
    else if (markup.kind === 'end') this.closeTag(markup);
    else if (markup.kind !== 'comment') this.openTag(markup, origin);
  }

  private takeDirective(name: string, attributes: Attributes, origin: Origin): void {
    if (name === 'jet') {
      this.scanner.setDelimiters(attributes.get('startTag') || undefined, attributes.get('endTag') || undefined);
      return;
    }
    if (name !== 'taglib') {
      const hint = name === 'include' ? ' Use <c:include template="…"/>.' : '';
      throw new TagError(`The directive @${name} is not supported.${hint}`);
    }
    const [prefix, id] = [attributes.get('prefix')?.trim(), attributes.get('id')?.trim()];
    if (!prefix || !id || attributes.size > 2) throw new TagError('@taglib takes "prefix" and "id", and needs both.');
    const library = this.options.libraries.get(id);
    if (!library) throw new TagError(`No plug-in gives the tag library ${quote(id)}.`);
    if (library.deprecated) this.report('warning', `The tag library ${quote(id)} is deprecated.`, origin);
    this.prefixes.set(prefix, id);
  }

  private openTag({ kind, prefix, name: local, attributes }: TagMarkup, origin: Origin): void {
    const name = `${prefix}:${local}`;
    const definition = this.libraryOf(prefix)?.tags.get(local);
    if (!definition) throw new TagError(`The library ${quote(this.prefixes.get(prefix) ?? '')} has no tag <${name}>.`);
    const node: TagNode = { kind: 'tag', name, definition, attributes: new Map(), origin };
    this.add(node);
    if (kind === 'start') this.open.push(Object.assign(node, { body: [] }));
    if (definition.deprecated) this.report('warning', `<${name}> is deprecated.`, origin);
    for (const [key, value] of attributes) {
      this.checking(origin, () => node.attributes.set(key, this.readAttribute(node, key, value)));
    }
    for (const [key, { required }] of definition.attributes) {
      if (required && !attributes.has(key)) this.report('error', `<${name}> needs the attribute "${key}".`, origin);
    }
    if (kind === 'start' && definition.body === 'none')
      throw new TagError(`<${name}> takes no body: end it with "/>".`);
    if (kind === 'empty' && definition.body === 'needed') throw new TagError(`<${name}> needs a body and </${name}>.`);
  }

  private readAttribute({ name, definition, origin }: TagNode, key: string, value: string): Part[] {
    const declared = definition.attributes.get(key);
    if (!declared) throw new TagError(`<${name}> has no attribute "${key}".${namesOf(definition)}`);
    if (declared.deprecated) this.report('warning', `The attribute "${key}" of <${name}> is deprecated.`, origin);
    const parts = splitAttribute(value, { embeds: this.options.embeds, isXPath: declared.type === 'xpath' });
    if (parts.some((part) => typeof part !== 'string')) return parts;
    if (declared.type === 'xpath') parseXPath(parts.join(''));
    if (declared.type === 'boolean') readBoolean(key, value);
    return parts;
  }

  private closeTag({ prefix, name: local }: TagMarkup): void {
    const name = `${prefix}:${local}`;
    const at = this.open.map((node) => node.name).lastIndexOf(name);
    if (at < 0 && this.libraryOf(prefix)?.tags.has(local) === false && this.result.problems.length > 0) return;
    if (at < 0) throw new TagError(`</${name}> has no <${name}>.`);
    for (const inner of this.open.splice(at).slice(1)) {
      if (inner.definition.body !== 'none')
        this.report('error', `<${inner.name}> has no </${inner.name}>.`, inner.origin);
    }
  }
}

function namesOf({ attributes }: TagShape): string {
  return attributes.size === 0 ? '' : ` It has ${[...attributes.keys()].join(', ')}.`;
}

export function readBoolean(name: string, text: string): boolean {
  const word = text.trim().toLowerCase();
  if (word !== 'true' && word !== 'false') throw new TagError(`"${name}" must be true or false, not ${quote(text)}.`);
  return word === 'true';
}

export function compile(text: string, options: CompileOptions): Compiled {
  return new Compiler(text, options).compile();
}
