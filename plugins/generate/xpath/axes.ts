import { depthOf, ModelNode, subtree } from '../model/node';
import { declaresNamespace } from '../model/xml';

function* ancestors(from: ModelNode | undefined): Generator<ModelNode> {
  for (let node = from; node; node = node.parent) yield node;
}

function* siblings(node: ModelNode, direction: 1 | -1): Generator<ModelNode> {
  const all = node.kind === 'attribute' ? [] : (node.parent?.children ?? []);
  for (let at = node.index + direction; at >= 0 && at < all.length; at += direction) yield all[at] as ModelNode;
}

function* descendants(node: ModelNode): Generator<ModelNode> {
  for (const child of node.children) yield* subtree(child);
}

function namespaces(element: ModelNode): ModelNode[] {
  const uris = new Map([['xml', 'http://www.w3.org/XML/1998/namespace']]);
  for (const { attributes } of [...ancestors(element)].reverse()) {
    for (const { name, value = '' } of attributes.filter(declaresNamespace)) uris.set(name.slice(6), value);
  }
  const declared = element.kind === 'element' ? [...uris].filter(([, uri]) => uri !== '') : [];
  return declared.map(([prefix, uri]) => Object.assign(new ModelNode('attribute', prefix, uri), { parent: element }));
}

/** Each gives its nodes nearest first. */
export const AXES = {
  self: (node) => [node],
  child: (node) => node.children,
  parent: ({ parent }) => (parent ? [parent] : []),
  attribute: (node) => node.attributes.filter((attribute) => !declaresNamespace(attribute)),
  namespace: namespaces,
  ancestor: (node) => ancestors(node.parent),
  'ancestor-or-self': ancestors,
  descendant: descendants,
  'descendant-or-self': subtree,
  'following-sibling': (node) => siblings(node, 1),
  'preceding-sibling': (node) => siblings(node, -1),
  *following(node) {
    if (node.kind === 'attribute' && node.parent) yield* descendants(node.parent);
    for (const above of ancestors(node)) for (const sibling of siblings(above, 1)) yield* subtree(sibling);
  },
  *preceding(node) {
    for (const above of ancestors(node)) {
      for (const sibling of siblings(above, -1)) yield* [...subtree(sibling)].reverse();
    }
  },
} satisfies Record<string, (node: ModelNode) => Iterable<ModelNode>>;

export type Axis = keyof typeof AXES;

export function isAxis(name: string | undefined): name is Axis {
  return name !== undefined && Object.hasOwn(AXES, name);
}

export function runsBackwards(axis: Axis): boolean {
  return axis.startsWith('ancestor') || axis.startsWith('preceding');
}

/** Models come in the order that they were loaded. */
export function documentOrder(first: ModelNode, second: ModelNode): number {
  let [a, b] = [first, second];
  const deeper = a.parent === b.parent ? 0 : depthOf(a) - depthOf(b);
  for (let up = deeper; up > 0; up--) a = a.parent ?? a;
  for (let up = deeper; up < 0; up++) b = b.parent ?? b;
  if (a === b) return deeper;
  while (a.parent && b.parent && a.parent !== b.parent) [a, b] = [a.parent, b.parent];
  if (!a.parent) return a.serial - b.serial;
  return Number(b.kind === 'attribute') - Number(a.kind === 'attribute') || a.index - b.index;
}
