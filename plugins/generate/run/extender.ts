import type { Awaitable } from '../../../app/api';
import { quote } from '../../shared/refusal';
import { TagError } from '../errors';
import { withinOutputLimit } from '../limits';
import { depthOf, ModelNode, ModelSize, subtree } from '../model/node';
import { type Embedded, type Part, splitAttribute } from '../template/parts';
import { evaluate } from '../xpath/evaluate';
import { after, mapInTurn } from '../xpath/maybe';
import { type Expression, parseXPath } from '../xpath/parse';
import type { Focus, Scope, XPathFunction } from '../xpath/scope';
import { asBoolean, asString, isNodes, type Value } from '../xpath/values';
import { perRun, type RunContext } from './context';

type Scalar = string | number | boolean;

function checkedName(name: string): string {
  if (/^[\p{L}_][\p{L}\p{N}_.:-]*$/u.test(name)) return name;
  throw new TagError(`${quote(name)} is not a name for an element or an attribute.`);
}

function asElement(node: ModelNode): ModelNode {
  if (node.kind === 'element' || node.kind === 'root') return node;
  throw new TagError(`This needs an element, not ${node.kind === 'attribute' ? 'an attribute' : `a ${node.kind}`}.`);
}

/** JET's XPathContextExtender: how every tag reads and changes the model. Without `at`, it is the current object. */
export class XPathContextExtender {
  static readonly getInstance = perRun((context) => new XPathContextExtender(context));
  private readonly scope: Scope;
  private readonly pushed: Focus[] = [];
  private readonly added = new ModelSize();

  private constructor(private readonly context: RunContext) {
    const { variables, functions, budget } = context;
    this.scope = { variables, functions, spend: (steps) => budget.xpath(steps) };
  }

  currentXPathContextObject(): ModelNode {
    return this.pushed.at(-1)?.node ?? this.context.source;
  }

  pushXPathContextObject(node: ModelNode, position = 1, size = 1): void {
    this.pushed.push({ ...this.focusOn(node), position, size });
  }

  popXPathContextObject(): ModelNode {
    const focus = this.pushed.pop();
    if (!focus) throw new TagError('No XPath context object was pushed.');
    return focus.node;
  }

  resolveAsObject(xpath: string | Expression, at?: ModelNode): Awaitable<Value> {
    const focus = at ? this.focusOn(at) : (this.pushed.at(-1) ?? this.focusOn(this.context.source));
    return evaluate(typeof xpath === 'string' ? parseXPath(xpath) : xpath, focus);
  }

  resolve(xpath: string, at?: ModelNode): Awaitable<readonly (ModelNode | Scalar)[]> {
    return after(this.resolveAsObject(xpath, at), (value) => (isNodes(value) ? value : [value]));
  }

  resolveSingle(xpath: string, at?: ModelNode): Awaitable<ModelNode | Scalar | null> {
    return after(this.resolve(xpath, at), (all) => all[0] ?? null);
  }

  resolveAsString(xpath: string | Expression, at?: ModelNode): Awaitable<string | null> {
    return after(this.resolveAsObject(xpath, at), (value) =>
      isNodes(value) && !value.length ? null : asString(value),
    );
  }

  resolveTest(xpath: string, at?: ModelNode): Awaitable<boolean> {
    return after(this.resolveAsObject(xpath, at), asBoolean);
  }

  /** An expression that selects nothing is an error. */
  resolveEmbedded({ source, expression }: Embedded, at?: ModelNode): Awaitable<string> {
    return after(this.resolveAsString(expression, at), (text) => {
      if (text !== null) return text;
      const hint = /^[A-Z_][A-Z0-9_]*$/.test(source) ? ` For the text \${${source}}, write \${'\${${source}}'}.` : '';
      throw new TagError(`${quote(source.trim())} selects nothing.${hint}`);
    });
  }

  resolveDynamic(text: string | Part[], at?: ModelNode): Awaitable<string> {
    const parts = typeof text === 'string' ? splitAttribute(text, { embeds: true }) : text;
    const texts = mapInTurn(parts, (part) => (typeof part === 'string' ? part : this.resolveEmbedded(part, at)));
    return after(texts, (all) => {
      withinOutputLimit(all.reduce((sum, { length }) => sum + length, 0));
      return all.join('');
    });
  }

  resolveVariable(name: string): Value | null {
    return this.context.variables.get(name) ?? null;
  }

  getContent(value: Value): string {
    return asString(value);
  }

  getAttributeValue(node: ModelNode, name: string): string | null {
    return node.attribute(name) ?? null;
  }

  setAttribute(node: ModelNode, name: string, value: string): void {
    asElement(node).setAttribute(checkedName(name), value);
  }

  removeAttribute(node: ModelNode, name: string): void {
    if (asElement(node).type?.required?.has(name)) throw new TagError(`The attribute ${quote(name)} is required.`);
    node.removeAttribute(name);
  }

  addElement(parent: ModelNode, name: string): ModelNode {
    this.added.add(depthOf(parent) + 1);
    const element = asElement(parent).addElement(checkedName(name));
    const listed = parent.references?.get(name);
    if (listed) parent.refer(name, [...listed, element]);
    return element;
  }

  addTextElement(parent: ModelNode, name: string, text: string, asCData = false): ModelNode {
    const element = this.addElement(parent, name);
    element.append(new ModelNode('text', '', text)).isCData = asCData;
    return element;
  }

  removeElement(element: ModelNode): void {
    this.removeElements([element]);
  }

  /** References to them, and to what they hold, go too. */
  removeElements(elements: readonly ModelNode[]): void {
    if (elements.some(({ kind }) => kind !== 'element')) throw new TagError('Only an element can be removed.');
    const gone = new Set(elements.flatMap((element) => [...subtree(element)]));
    for (const root of new Set(elements.map((element) => element.root))) {
      for (const { references } of root.references ? subtree(root) : []) {
        for (const [name, targets] of references ?? [])
          references?.set(
            name,
            targets.filter((one) => !gone.has(one)),
          );
      }
    }
    const removed = new Set(elements);
    for (const parent of new Set(elements.map((one) => one.parent))) parent?.removeChildren((one) => removed.has(one));
  }

  copyElement(source: ModelNode, parent: ModelNode, name: string, recursive: boolean): ModelNode {
    // Listed first, as the copy may go inside its source.
    const originals = recursive ? [...subtree(asElement(source))] : [asElement(source)];
    const copies = new Map([[source, this.addElement(parent, name)]]);
    for (const original of originals) {
      const holder = original === source ? undefined : copies.get(original.parent as ModelNode);
      const copy = holder?.append(new ModelNode(original.kind, original.name)) ?? (copies.get(source) as ModelNode);
      if (holder) this.added.add(depthOf(copy));
      copies.set(original, copy);
      const { value, type, namespace, isCData, references } = original;
      if (recursive)
        Object.assign(copy, { value, type, namespace, isCData, references: references && new Map(references) });
      for (const attribute of original.attributes) copy.addAttribute(attribute.name, attribute.text);
    }
    return copies.get(source) as ModelNode;
  }

  addCustomFunctions(functions: Iterable<[name: string, XPathFunction]>): void {
    for (const [name, added] of functions) this.context.functions.set(name, added);
  }

  private focusOn(node: ModelNode): Focus {
    return { node, position: 1, size: 1, scope: this.scope, depth: 0 };
  }
}
