// What an XMI file says without its metamodel: its top objects, and how references are written.
import { ModelNode, subtree } from './node';

export interface XmiDocument {
  path: string;
  root: ModelNode;
  ids: Map<string, ModelNode>;
}

export function isXmiOwn({ name, namespace }: ModelNode): boolean {
  return /^(xmlns|xmi|xsi)(:|$)/.test(name) || /\/(XMI|XMLSchema-instance)\b/.test(namespace);
}

export function typeNameOf(element: ModelNode): string | undefined {
  return element.attributes.find((one) => one.localName === 'type' && isXmiOwn(one))?.value;
}

/** Without the `xmi:XMI` that wraps several. */
export function topObjects(root: ModelNode): ModelNode[] {
  return root.elements.flatMap((top) => (isXmiOwn(top) ? top.elements.filter((one) => !isXmiOwn(one)) : top));
}

/** Makes the top objects the children of a new root, where `/contents` gives them too. */
export function asDocument(xml: ModelNode, path: string): XmiDocument {
  const [root, ids] = [new ModelNode('root'), new Map<string, ModelNode>()];
  for (const top of topObjects(xml)) {
    for (const { name, value = '' } of top.parent?.attributes ?? []) {
      if (name.startsWith('xmlns') && top.attribute(name) === undefined) top.addAttribute(name, value);
    }
    root.append(top);
  }
  root.refer('contents', root.elements);
  for (const node of subtree(root)) {
    const id = node.attribute('xmi:id');
    if (id !== undefined) ids.set(id, node);
  }
  return { path, root, ids };
}

/** The URIs of a reference's value. One to another file may have its type before it. */
export function urisIn(value: string): string[] {
  const words = value.match(/\S+/g) ?? [];
  return words.filter((word, at) => !(/^[\w.-]+:\w+$/.test(word) && words[at + 1]?.includes('#')));
}

export function unescapeUri(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (codes) => Buffer.from(codes.replaceAll('%', ''), 'hex').toString());
}

function follow(from: ModelNode, segment: string): ModelNode | undefined {
  const [, feature, index = '0', keys] = /^@([^.[]+)(?:\.(\d+)|\[(.*)\])?$/.exec(segment) ?? [];
  if (feature === undefined) {
    const [, name = '', nth = '0'] = /^(.*?)(?:\.(\d+))?$/s.exec(unescapeUri(segment)) ?? [];
    return from.elements.filter((child) => child.attribute('name') === name)[Number(nth)];
  }
  if (keys === undefined) return from.step(feature)[Number(index)];
  const pairs = [...keys.matchAll(/(\w+)='([^']*)'/g)];
  const fits = (child: ModelNode): boolean =>
    pairs.every(([, key = '', value = '']) => child.attribute(key) === unescapeUri(value));
  return from.step(feature).find(fits);
}

/** `fragment` is an id, or a path such as `//@customers.0`, `//@customers[name='Al']` or `//Order/id`. */
export function objectAt({ root, ids }: XmiDocument, fragment: string): ModelNode | undefined {
  if (!fragment.startsWith('/')) return ids.get(fragment);
  const [, top, ...segments] = fragment.split('/');
  return segments.reduce((node, segment) => node && follow(node, segment), root.children[Number(top)]);
}

/** For UML, whose metamodel is not at hand: `xmi:type` is the class, and a value made of ids is also a reference. */
export function guessTypes({ root, ids }: XmiDocument): ModelNode {
  const classes = new Map<string, ModelNode>();
  for (const node of subtree(root)) {
    const name = (typeNameOf(node) ?? (node.parent === root ? node.name : '')).replace(/^.*:/, '');
    if (name !== '') {
      const eClass = classes.get(name) ?? new ModelNode('element', 'EClass');
      classes.set(name, eClass);
      eClass.setAttribute('name', name);
      node.type = { names: [name], eClass };
    }
    for (const attribute of node.attributes.filter((one) => one.name !== 'name' && !isXmiOwn(one))) {
      const targets = urisIn(attribute.text).map((id) => ids.get(id));
      if (targets.length > 0 && targets.every((one) => one !== undefined)) node.refer(attribute.name, targets);
    }
  }
  return root;
}
