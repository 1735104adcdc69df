import { SaxesParser } from 'saxes';
import { type Place, TagError } from '../errors';
import { ModelNode, ModelSize } from './node';

/** No DOCTYPE is fetched, and no entity of one is expanded. */
export function parseXml(text: string, file?: Place): ModelNode {
  const root = new ModelNode('root');
  const parser = new SaxesParser({ xmlns: true });
  const size = new ModelSize();
  // Editors leave blank lines before the declaration, where XML allows none.
  const source = text.trimStart();
  const skippedLines = text.slice(0, text.length - source.length).split(/\r\n?|\n/).length - 1;
  let [current, depth, line] = [root, 0, 1];
  const addText = (value: string, isCData: boolean): void => {
    const last = current.children.at(-1);
    if (last?.kind === 'text') last.value += value;
    else if (current !== root) current.append(new ModelNode('text', '', value)).isCData = isCData;
  };
  parser.on('error', ({ message }) => {
    const place = file && { ...file, line: parser.line + skippedLines, column: Math.max(parser.column, 1) };
    if (message.endsWith('undefined entity.') && source.includes('<!ENTITY'))
      throw new TagError('The entities of a DOCTYPE are not supported. Write the text in their place.', place);
    throw new TagError(`This is not well-formed XML: ${message.replace(/^\d+:\d+: /, '')}`, place);
  });
  parser.on('opentagstart', () => {
    line = parser.line + skippedLines;
  });
  parser.on('opentag', ({ name, uri, attributes }) => {
    size.add(++depth);
    current = Object.assign(current.addElement(name), { namespace: uri, line });
    for (const attribute of Object.values(attributes)) {
      current.addAttribute(attribute.name, attribute.value).namespace = attribute.uri;
    }
  });
  parser.on('closetag', () => {
    depth--;
    current = current.parent ?? root;
  });
  parser.on('text', (value) => addText(value, false));
  parser.on('cdata', (value) => addText(value, true));
  parser.on('comment', (value) => current.append(new ModelNode('comment', '', value)));
  parser.on('processinginstruction', ({ target, body }) => current.append(new ModelNode('instruction', target, body)));
  parser.write(source).close();
  return root;
}

export function declaresNamespace({ name }: ModelNode): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}

export function namespaceOf(prefix: string, element: ModelNode): string | undefined {
  const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
  for (let node: ModelNode | undefined = element; node; node = node.parent) {
    const uri = node.attribute(name);
    if (uri !== undefined) return uri;
  }
  return undefined;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

export function escapeXml(text: string, special = /[&<>"']/g): string {
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

/** With `indent`, an element that holds only markup has each child on a line of its own. */
export function printXml(node: ModelNode, indent?: string): string {
  const { kind, name, value = '' } = node;
  if (kind === 'attribute') return `${name}="${escapeXml(value, /[&<"\t\n\r]/g)}"`;
  if (kind === 'comment') return `<!--${value}-->`;
  if (kind === 'instruction') return `<?${name} ${value}?>`;
  if (kind === 'text') {
    return node.isCData ? `<![CDATA[${value.replaceAll(']]>', ']]]]><![CDATA[>')}]]>` : escapeXml(value, /[&<>]/g);
  }
  const markup = node.children.filter((child) => child.kind !== 'text' || child.value?.trim());
  const isLaidOut = indent !== undefined && markup.length > 0 && markup.every((child) => child.kind !== 'text');
  if (kind === 'root') return node.children.map((child) => printXml(child, indent)).join(isLaidOut ? '\n' : '');
  const start = [name, ...node.attributes.map((attribute) => printXml(attribute))].join(' ');
  if (node.children.length === 0) return `<${start}/>`;
  const inside = isLaidOut
    ? `${markup.map((child) => `\n${indent}  ${printXml(child, `${indent}  `)}`).join('')}\n${indent}`
    : node.children.map((child) => printXml(child)).join('');
  return `<${start}>${inside}</${name}>`;
}
