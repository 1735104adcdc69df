import { refusal } from '../../shared/refusal';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
}

const DEEPEST = 100;

/** The root element. Bad syntax is refused with the `line` where it shows. No entity of a DOCTYPE is expanded. */
export async function parseXml(text: string): Promise<XmlElement> {
  const parser = new (await import('saxes')).SaxesParser();
  const source = text.trimStart();
  const skipped = text.slice(0, text.length - source.length).split(/\r\n?|\n/).length - 1;
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  function fail(message: string): never {
    throw Object.assign(refusal('invalid', message), { line: parser.line + skipped });
  }
  const addText = (part: string): void => {
    const element = open.at(-1);
    if (element) element.text += part;
  };
  parser.on('opentagstart', ({ name }) => {
    if (open.length === DEEPEST) fail(`Its elements are nested more than ${DEEPEST} deep.`);
    // The parser has read one character past the name, which may be the end of the line.
    const line = parser.line + skipped - (parser.column === 0 ? 1 : 0);
    const element: XmlElement = { name, attributes: {}, children: [], text: '', line };
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  });
  parser.on('opentag', ({ attributes }) => Object.assign(open.at(-1)?.attributes ?? {}, attributes));
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => fail(`It is not well-formed XML: ${message.replace(/^\d+:\d+: /, '')}`));
  parser.write(source).close();
  return root ?? fail('It is empty.');
}

/** The elements at the end of these names. */
export function elementsAt(root: XmlElement | undefined, ...names: string[]): XmlElement[] {
  let found = root ? [root] : [];
  for (const name of names) found = found.flatMap(({ children }) => children.filter((child) => child.name === name));
  return found;
}

export function textAt(root: XmlElement | undefined, ...names: string[]): string | undefined {
  return elementsAt(root, ...names)[0]?.text.trim() || undefined;
}
