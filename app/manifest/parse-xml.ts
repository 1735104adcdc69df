import { SaxesParser } from 'saxes';
import { printable } from '../text/printable';
import { Refusal, refuseIfTooDeep } from './tree';

export interface XmlElement {
  name: string;
  line: number;
  attributes: { name: string; value: string; line: number }[];
  children: XmlElement[];
  text: string;
}

function describeSyntaxError(message: string): string {
  const cause = printable(message.replace(/^\d+:\d+: /, '').replace(/\.$/, ''));
  const hint = /entity/.test(cause) ? ' Write &amp; for an ampersand; entities of a DOCTYPE are not expanded.' : '';
  return `This is not valid XML: ${cause}.${hint}`;
}

/** A DOCTYPE is skipped, so nothing is fetched, and only XML's own five entities and numbered characters exist. */
export function parseXml(text: string): XmlElement {
  const parser = new SaxesParser();
  const top: XmlElement = { name: '', line: 1, attributes: [], children: [], text: '' };
  const open = [top];
  const current = (): XmlElement => open.at(-1) ?? top;
  const addText = (piece: string): void => {
    current().text += piece;
  };
  let closed = top;

  parser.on('opentagstart', ({ name }) => {
    // The parser has read one character past the name, which may have ended the line.
    const line = parser.column === 0 ? parser.line - 1 : parser.line;
    const element: XmlElement = { name, line, attributes: [], children: [], text: '' };
    current().children.push(element);
    refuseIfTooDeep(open.push(element) - 1, line);
  });
  parser.on('attribute', ({ name, value }) => {
    if (!/^(xmlns(:|$)|xsi:)/.test(name)) current().attributes.push({ name, value, line: parser.line });
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    closed = open.pop() ?? top;
  });
  parser.on('error', ({ message }) => {
    const cause = message.includes('unexpected close tag')
      ? `<${closed.name}> of line ${closed.line} is not closed`
      : message;
    throw new Refusal(parser.line, describeSyntaxError(cause));
  });

  // Blank lines before the declaration are a common slip. It has nothing left to say once the text is decoded.
  const body = text.replace(/^\s*<\?xml\s[^>]*>/, (declaration) => declaration.replace(/[^\r\n]/g, ''));
  refuseBareAmpersand(body);
  parser.write(body).close();
  return top.children[0] ?? top;
}

/** The parser would read on to the next semicolon, and blame that line. */
function refuseBareAmpersand(text: string): void {
  const markup =
    /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<\?[\s\S]*?(?:\?>|$)|<!DOCTYPE[^>]*|&(?![#\w.-]+;)/g;
  for (const found of text.matchAll(markup)) {
    if (found[0] !== '&') continue;
    const line = text.slice(0, found.index).split(/\r\n|\r|\n/).length;
    throw new Refusal(line, 'This is not valid XML: & stands alone. Write &amp; for an ampersand.');
  }
}
