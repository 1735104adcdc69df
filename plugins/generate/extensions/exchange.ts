import type { XPathFunction as ForeignFunction, XPathNode, XPathValue } from '../../../app/api';
import { TagError } from '../errors';
import { type Inspect, present } from '../model/data';
import type { ModelNode } from '../model/node';
import type { XPathFunction } from '../xpath/scope';
import { isNodes, type Value } from '../xpath/values';

function isXPathNode(value: unknown): value is XPathNode {
  return typeof value === 'object' && value !== null && 'node' in value && 'kind' in value && 'attributes' in value;
}

/** Values on their way to and from another plug-in's thread. A node would take its whole model along, so it stays. */
export class Exchange {
  private readonly lent = new Map<number, ModelNode>();

  constructor(private readonly inspect: Inspect) {}

  lend(node: ModelNode): XPathNode {
    const { serial, kind, name, children } = node;
    this.lent.set(serial, node);
    const attributes = Object.fromEntries(node.attributes.map((attribute) => [attribute.name, attribute.text]));
    const holdsElements = children.some((child) => child.kind === 'element');
    return { node: serial, kind, name, attributes, text: holdsElements ? undefined : node.text };
  }

  send(value: Value): XPathValue {
    return isNodes(value) ? value.map((node) => this.lend(node)) : value;
  }

  nodeOf(given: unknown): ModelNode {
    const node = isXPathNode(given) ? this.lent.get(given.node) : undefined;
    if (!node) throw new TagError('This is not a node that this run has given out.');
    return node;
  }

  present(data: unknown): Promise<ModelNode> {
    return present(data, true, this.inspect);
  }

  async receive(given: unknown): Promise<Value> {
    if (given === null || given === undefined) return [];
    if (typeof given === 'string' || typeof given === 'number' || typeof given === 'boolean') return given;
    if (typeof given !== 'object') return String(given);
    const items = [given].flat();
    if (items.every(isXPathNode)) return items.map((item) => this.nodeOf(item));
    const root = await this.present(given);
    return Array.isArray(given) ? root.step('item') : [root];
  }

  /** A negative `maxArgs` means any number. */
  adoptFunction(load: () => Promise<ForeignFunction>, minArgs = 0, maxArgs = -1): XPathFunction {
    let loaded: Promise<ForeignFunction> | undefined;
    const call: XPathFunction['call'] = async (args) => {
      loaded ??= load();
      return this.receive(await (await loaded)(...args.map((value) => this.send(value))));
    };
    return { minArgs, maxArgs: maxArgs < 0 ? Infinity : maxArgs, call };
  }
}
