import { LIMITS, pastLimit } from '../limits';

export type NodeKind = 'root' | 'element' | 'attribute' | 'text' | 'comment' | 'instruction';

/** What a metamodel says of an element. */
export interface NodeType {
  /** The names of its class and of all that this extends. */
  names: readonly string[];
  required?: ReadonlySet<string>;
  /** Its class, as an element of the metamodel. */
  eClass?: ModelNode;
}

const NONE: readonly ModelNode[] = [];
const FEWEST_INDEXED = 16;
let nodesMade = 0;
let changes = 0;

/** Goes up with each change of any model, so that what was worked out from one can tell when it is stale. */
export function modelVersion(): number {
  return changes;
}

/** A node of any kind of model, as XPath sees it. */
export class ModelNode {
  readonly serial = nodesMade++;
  parent?: ModelNode;
  children = NONE;
  attributes = NONE;
  /** Steps that lead to nodes that it does not contain, in their own order. */
  references?: Map<string, ModelNode[]>;
  type?: NodeType;
  namespace = '';
  isCData = false;
  /** Where it starts in its file. */
  line?: number;
  private position = 0;
  private childrenByName?: Map<string, ModelNode[]>;
  private needsNumbering = false;

  /** An element with a `value` has that as its string, in place of the text inside it. */
  constructor(
    readonly kind: NodeKind,
    readonly name = '',
    public value?: string,
  ) {}

  get localName(): string {
    return this.namespace === '' ? this.name : this.name.slice(this.name.indexOf(':') + 1);
  }

  get root(): ModelNode {
    let node: ModelNode = this;
    while (node.parent) node = node.parent;
    return node;
  }

  /** Among its parent's children, or attributes. */
  get index(): number {
    const { parent } = this;
    if (parent && this.kind === 'attribute') return parent.attributes.indexOf(this);
    if (parent?.needsNumbering) {
      for (const [position, child] of parent.children.entries()) child.position = position;
      parent.needsNumbering = false;
    }
    return this.position;
  }

  get elements(): ModelNode[] {
    return this.children.filter(({ kind }) => kind === 'element');
  }

  get text(): string {
    if (this.value !== undefined) return this.value;
    let text = '';
    for (const child of this.children) if (child.kind === 'text' || child.kind === 'element') text += child.text;
    return text;
  }

  /** A name without a prefix fits in any namespace. An object of a metamodel also goes by its classes. */
  isNamed(name: string): boolean {
    if (this.name === name) return true;
    if (this.kind !== 'element') return false;
    return this.type ? this.type.names.includes(name) || this.localName === name : this.localName === name;
  }

  /** The step `name`: the references of that name, or else the children. Not to be changed. */
  step(name: string): readonly ModelNode[] {
    const known = this.references?.get(name) ?? this.childrenByName?.get(name);
    if (known) return known;
    const found = this.children.filter((child) => child.kind === 'element' && child.isNamed(name));
    if (this.children.length >= FEWEST_INDEXED) {
      this.childrenByName ??= new Map();
      this.childrenByName.set(name, found);
    }
    return found;
  }

  refer(name: string, targets: ModelNode[]): void {
    this.references ??= new Map();
    this.references.set(name, targets);
  }

  append(child: ModelNode): ModelNode {
    if (this.children === NONE) this.children = [];
    child.parent = this;
    child.position = (this.children as ModelNode[]).push(child) - 1;
    this.childrenByName = undefined;
    changes++;
    return child;
  }

  addElement(name: string, text?: string): ModelNode {
    const element = this.append(new ModelNode('element', name));
    if (text !== undefined) element.append(new ModelNode('text', '', text));
    return element;
  }

  removeChildren(isRemoved: (child: ModelNode) => boolean): void {
    this.children = this.children.filter((child) => {
      if (isRemoved(child)) child.parent = undefined;
      return child.parent;
    });
    this.childrenByName = undefined;
    this.needsNumbering = true;
    changes++;
  }

  attribute(name: string): string | undefined {
    return this.attributes.find((attribute) => attribute.name === name)?.value;
  }

  setAttribute(name: string, value: string): ModelNode {
    const attribute = this.attributes.find((one) => one.name === name) ?? this.addAttribute(name, value);
    attribute.value = value;
    changes++;
    return attribute;
  }

  /** For a name that it does not have yet. */
  addAttribute(name: string, value: string): ModelNode {
    const attribute = new ModelNode('attribute', name, value);
    attribute.parent = this;
    if (this.attributes === NONE) this.attributes = [];
    (this.attributes as ModelNode[]).push(attribute);
    return attribute;
  }

  removeAttribute(name: string): void {
    this.attributes = this.attributes.filter((attribute) => attribute.name !== name);
    changes++;
  }
}

/** Itself, then all below it, in document order. */
export function* subtree(top: ModelNode): Generator<ModelNode> {
  const waiting = [top];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    yield node;
    for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at] as ModelNode);
  }
}

export function depthOf(node: ModelNode): number {
  let depth = 0;
  for (let above = node.parent; above; above = above.parent) depth++;
  return depth;
}

/** Holds a model to the limits while it grows. */
export class ModelSize {
  private nodes = 0;

  add(depth: number): void {
    if (++this.nodes > LIMITS.modelNodes) throw pastLimit('A model has more than', LIMITS.modelNodes, 'elements');
    if (depth > LIMITS.modelDepth) throw pastLimit('A model is nested deeper than', LIMITS.modelDepth, 'levels');
  }
}
