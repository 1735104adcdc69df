// Java source as nodes, under the names that Eclipse's JDT gives them.
import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/java';
import { type Place, positionsIn, TagError } from '../errors';
import { LISTS, PROPERTIES, SHAPES, TOKENS } from './java-shapes';
import { ModelNode, ModelSize } from './node';

const TAKES_CONDITION = /^(If|While|Do|Switch|Synchronized)(Statement|Expression)$/;
const FLAGS: Record<string, (syntax: SyntaxNode) => Record<string, unknown>> = {
  TypeDeclaration: ({ name }) => ({ interface: name === 'InterfaceDeclaration' }),
  MethodDeclaration: ({ name }) => ({ constructor: name !== 'MethodDeclaration' }),
  SingleVariableDeclaration: ({ name }) => ({ varargs: name === 'SpreadParameter' }),
  ImportDeclaration: (syntax) => ({ static: !!syntax.getChild('static'), onDemand: !!syntax.getChild('Asterisk') }),
};

function childrenOf(syntax: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = syntax.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

function jdtTypeOf(syntax: SyntaxNode, property: string): string {
  const { name } = syntax;
  if (property === 'modifiers' && !name.endsWith('Annotation')) return 'Modifier';
  if (name === 'Block' && property === 'bodyDeclarations') return 'Initializer';
  if (name === 'Annotation' && syntax.lastChild?.getChild('ElementValuePair')) return 'NormalAnnotation';
  if (name === 'UpdateExpression' && syntax.firstChild?.name === 'UpdateOp') return 'PrefixExpression';
  const [type = '-'] = SHAPES[name]?.split(' ') ?? [];
  return type === '-' ? name : type;
}

class Converter {
  private readonly size = new ModelSize();

  constructor(private readonly text: string) {}

  add(parent: ModelNode, property: string, type: string, from: number, to: number): ModelNode {
    const source = this.text.slice(from, to);
    const node = parent.append(new ModelNode('element', property, source));
    node.type = { names: [type] };
    for (const [name, value] of Object.entries({ nodeType: type, offset: from, length: to - from, source })) {
      node.addAttribute(name, String(value));
    }
    if (TOKENS[type]) node.addAttribute(TOKENS[type], source);
    if (type.endsWith('Name')) node.addAttribute('fullyQualifiedName', source.replace(/\s/g, ''));
    return node;
  }

  /** `places` are the properties that children without one of their own take in turn. */
  fill(node: ModelNode, syntax: SyntaxNode, places: string[], depth: number, list = ''): void {
    for (const child of childrenOf(syntax)) {
      const { name } = child;
      if (name.endsWith('Op')) node.setAttribute('operator', this.text.slice(child.from, child.to));
      else if (name === 'ParenthesizedExpression' && TAKES_CONDITION.test(syntax.name))
        this.fill(node, child, places, depth);
      else if (name === 'ForSpec' && syntax.name === 'ForStatement') this.fillFor(node, child, depth);
      else if (name === 'VariableDeclarator' && syntax.name === 'SpreadParameter')
        this.fill(node, child, places, depth);
      else if (Object.hasOwn(LISTS, name)) this.fill(node, child, places, depth, LISTS[name] || list);
      else if (list === 'modifiers' && /^[a-zMA]/.test(name)) this.convert(node, list, child, depth);
      else if (Object.hasOwn(SHAPES, name) || /^[A-Z](?!sterisk|\w+Comment)/.test(name)) {
        const own =
          list ||
          PROPERTIES[name] ||
          (name.endsWith('Annotation') && syntax.name !== 'ElementValuePair' && 'annotations');
        this.convert(node, own || (places.length > 1 ? places.shift() : places[0]) || 'expression', child, depth);
      }
    }
  }

  private fillFor(node: ModelNode, spec: SyntaxNode, depth: number): void {
    const places = ['initializers', 'expression', 'updaters'];
    for (const child of childrenOf(spec)) {
      if (/^([A-Z](?!\w+Comment)|null|this)/.test(child.name)) this.convert(node, places[0] ?? '', child, depth);
      if (child.name === ';' || child.name === 'LocalVariableDeclaration') places.shift();
    }
  }

  private convert(parent: ModelNode, property: string, syntax: SyntaxNode, depth: number): void {
    this.size.add(depth);
    const type = jdtTypeOf(syntax, property);
    const before = /Declaration$|^Initializer$/.test(type) ? syntax.prevSibling : null;
    const javadoc = before?.name === 'BlockComment' && this.text.startsWith('/**', before.from) ? before : undefined;
    const node = this.add(parent, property, type, (javadoc ?? syntax).from, syntax.to);
    if (javadoc) this.addJavadoc(node, javadoc);
    for (const [name, value] of Object.entries(FLAGS[type]?.(syntax) ?? {})) node.addAttribute(name, String(value));
    const body = syntax.lastChild;
    if (body && /(Class|Interface|Record|AnnotationType|Enum)Body/.test(body.name)) {
      const start = body.name === 'EnumBody' ? body.getChild('EnumBodyDeclarations')?.from : body.from;
      node.addAttribute('bodyOffset', String(start === undefined ? body.to - 1 : start + 1));
    }
    if (type === 'SimpleType') {
      this.add(node, 'name', syntax.name === 'ScopedTypeName' ? 'QualifiedName' : 'SimpleName', syntax.from, syntax.to);
    } else if (syntax.name === 'Block' && type === 'Initializer') this.convert(node, 'body', syntax, depth + 1);
    else if (!TOKENS[type]) this.fill(node, syntax, SHAPES[syntax.name]?.split(' ').slice(1) ?? [], depth + 1);
  }

  private addJavadoc(declaration: ModelNode, { from, to }: SyntaxNode): void {
    const javadoc = this.add(declaration, 'javadoc', 'Javadoc', from, to);
    const inside = this.text.slice(from + 3, to - 2);
    const starts = [...inside.matchAll(/(?<=(?:^|\n)[ \t*]*)@\w+/g)];
    for (const [at, start] of [undefined, ...starts].entries()) {
      const [begin, end] = [start?.index ?? 0, starts[at]?.index ?? inside.length];
      const words = inside
        .slice(begin + (start?.[0].length ?? 0), end)
        .replace(/^[ \t]*\*+ ?/gm, '')
        .trim();
      if (!start && words === '') continue;
      const tag = Object.assign(this.add(javadoc, 'tags', 'TagElement', from + 3 + begin, from + 3 + end), {
        value: words,
      });
      if (start) tag.addAttribute('tagName', start[0]);
    }
  }
}

/** What can't be read inside a method's body is only warned of, as the declarations are still right. */
export function parseJava(text: string, file?: Place, warn?: (message: string, place?: Place) => void): ModelNode {
  const tree = parser.parse(text);
  let bodies = 0;
  let warned = false;
  const isBody = ({ name }: { name: string }): boolean => name === 'Block' || name === 'ConstructorBody';
  tree.iterate({
    enter(syntax) {
      if (isBody(syntax)) bodies++;
      if (!syntax.type.isError || (bodies > 0 && warned)) return;
      const position = positionsIn(text)(syntax.from);
      const place = file && { ...file, ...position };
      if (bodies === 0) throw new TagError(`This is not Java, from line ${position.line} on.`, place);
      warn?.('This statement could not be read, so its part of the model may be wrong.', place);
      warned = true;
    },
    leave(syntax) {
      if (isBody(syntax)) bodies--;
    },
  });
  const [root, converter] = [new ModelNode('root'), new Converter(text)];
  converter.fill(converter.add(root, 'compilationUnit', 'CompilationUnit', 0, text.length), tree.topNode, ['types'], 1);
  return root;
}
