import { SaxesParser } from 'saxes';
import { decode, invalid } from './text';

const DEEPEST = 100;

export type Attributes = Record<string, string | undefined>;

export interface Element {
  name: string;
  attributes: Attributes;
  children: Element[];
  text?: string;
  line?: number;
  /** Its markup as it was read. It is written back as this, so what we don't understand is kept. */
  source?: string;
}

type Content = Element | undefined | false | '';

export function element(name: string, attributes: Attributes = {}, content: Content[] | string = []): Element {
  if (typeof content === 'string') return { name, attributes, children: [], text: content };
  return { name, attributes, children: content.filter((child): child is Element => !!child) };
}

/** p2 gives each list its size, and leaves out an empty one. */
export function list(name: string, items: Element[] = [], attributes: Attributes = {}): Element | undefined {
  return items.length === 0 ? undefined : element(name, { ...attributes, size: String(items.length) }, items);
}

/** The elements at the end of a path of names. */
export function select(parent: Element | undefined, ...names: string[]): Element[] {
  return names.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    parent ? [parent] : [],
  );
}

/** Trimmed, and undefined if that leaves nothing. */
export function attribute(owner: Element | undefined, name: string): string | undefined {
  return owner?.attributes[name]?.trim() || undefined;
}

export function textOf(parent: Element | undefined, ...names: string[]): string | undefined {
  return select(parent, ...names)[0]?.text?.trim() || undefined;
}

function decodeXml(bytes: Uint8Array, file: string): string {
  const start = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const declared = /<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  try {
    return decode(bytes, declared?.replace(/^cp(?=125)/i, 'windows-'));
  } catch {
    throw invalid(file, `the encoding ${declared} is unknown. Save the file as UTF-8`);
  }
}

/** A DOCTYPE is skipped: nothing is fetched, and only XML's own entities exist. */
export function parseXml(bytes: Uint8Array, file: string, rootName: string): Element {
  const text = decodeXml(bytes, file).replace(/^\s*<\?xml\s[^>]*>/i, (header) => header.replace(/[^\r\n]/g, ''));
  const parser = new SaxesParser();
  const top = element('');
  const open: { current: Element; start: number }[] = [];
  const addText = (piece: string): void => {
    const current = open.at(-1)?.current;
    if (current && (current.text || piece.trim())) current.text = (current.text ?? '') + piece;
  };
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length >= DEEPEST) throw invalid(file, `its elements are nested over ${DEEPEST} deep`, parser.line);
    const current: Element = { name, attributes, children: [], line: parser.line };
    (open.at(-1)?.current ?? top).children.push(current);
    open.push({ current, start: text.lastIndexOf('<', parser.position - 1) });
  });
  parser.on('closetag', () => {
    const closed = open.pop();
    // Nothing deeper than an entry of a list is ever written on its own.
    if (closed && open.length <= 2) closed.current.source = text.slice(closed.start, parser.position);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw invalid(file, `this is not valid XML (${message.replace(/^\d+:\d+: |\.$/g, '')})`, parser.line);
  });
  parser.write(text).close();
  const [root = top] = top.children;
  if (root.name !== rootName) throw invalid(file, `it holds <${root.name}>, where <${rootName}> is expected`);
  return root;
}

const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/** Drops the characters that XML can't hold. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '')
    .replace(/[&<>"'\t\n\r]/g, (mark) => `&${ENTITIES[mark] ?? `#x${mark.charCodeAt(0).toString(16).toUpperCase()}`};`);
}

/** In the layout that Eclipse writes. */
export function printXml({ name, attributes, children, text, source }: Element, indent = ''): string {
  if (source) return `${indent}${source}\n`;
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}='${escaped(value)}'`,
  );
  const inner = `${indent}  `;
  const body = (text ? `${inner}${escaped(text)}\n` : '') + children.map((child) => printXml(child, inner)).join('');
  return `${indent}<${name}${pairs.join('')}${body ? `>\n${body}${indent}</${name}>` : '/>'}\n`;
}
