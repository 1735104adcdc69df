import type { SyntaxNode } from '@lezer/common';
import { childrenOf, lineAt, parseJava, type Span, type Syntax } from './syntax';

export interface Import extends Span {
  /** Ends in `.*` if it is on demand. */
  name: string;
  isStatic: boolean;
}

export interface TypeOutline extends Span {
  kind: 'class' | 'interface' | 'enum' | 'record' | 'annotation';
  name: string;
  qualifiedName: string;
  parent?: TypeOutline;
  /** A member class that is not static. */
  isInner: boolean;
  typeVariables: string[];
  /** With its braces. */
  body: Span;
  members: Span[];
  /** Also enum constants and record components. */
  fields: string[];
  methods: { name: string; parameterTypes: string[] }[];
  types: TypeOutline[];
  /** Of an enum: where a semicolon must go before it can have members. */
  semicolonAt?: number;
}

/** What a file declares. */
export interface Outline {
  packageName: string;
  packageEnd?: number;
  imports: Import[];
  types: TypeOutline[];
  words: Set<string>;
  /** If this is set, the rest can't be trusted. */
  errorLine?: number;
}

const KINDS: Record<string, TypeOutline['kind'] | undefined> = {
  ClassDeclaration: 'class',
  InterfaceDeclaration: 'interface',
  EnumDeclaration: 'enum',
  RecordDeclaration: 'record',
};

export const isInterface = ({ kind }: TypeOutline): boolean => kind === 'interface' || kind === 'annotation';

const dottedName = (node: SyntaxNode): SyntaxNode | null =>
  node.getChild('ScopedIdentifier') ?? node.getChild('Identifier');

function methodOf(syntax: Syntax, node: SyntaxNode): TypeOutline['methods'][number] {
  const parameters = childrenOf(node.getChild('FormalParameters')).filter(({ name }) =>
    /^(Formal|Spread)Parameter$/.test(name),
  );
  const parameterTypes = parameters.map((parameter) => {
    const dimensions = parameter.getChildren('Dimension').length + (parameter.name === 'SpreadParameter' ? 1 : 0);
    return syntax.nameOf(childrenOf(parameter).find(({ name }) => name !== 'Modifiers')) + '[]'.repeat(dimensions);
  });
  return { name: syntax.nameOf(node.getChild('Definition')), parameterTypes };
}

function typesAmong(syntax: Syntax, nodes: SyntaxNode[], qualifier: string, parent?: TypeOutline): TypeOutline[] {
  return nodes.flatMap((node) => {
    const keyword = node.getChild('interface');
    const isAnnotation = keyword && syntax.nameOf(keyword).startsWith('@');
    const [kind, body] = [isAnnotation ? 'annotation' : KINDS[node.name], node.lastChild];
    if (!kind || !body) return [];
    const defined = (declarations: SyntaxNode[]): string[] =>
      declarations.map((one) => syntax.nameOf(one.getChild('Definition')));
    const name = syntax.nameOf(node.getChild('Definition'));
    const afterConstants = body.getChild('EnumBodyDeclarations');
    const members = [...childrenOf(body), ...childrenOf(afterConstants)].filter(
      (member) => member.name.length > 1 && member.name !== 'EnumBodyDeclarations',
    );
    const isStatic = node.getChild('Modifiers')?.getChild('static');
    const type: TypeOutline = {
      kind,
      name,
      qualifiedName: qualifier ? `${qualifier}.${name}` : name,
      parent,
      isInner: kind === 'class' && parent !== undefined && !isInterface(parent) && !isStatic,
      typeVariables: defined(node.getChild('TypeParameters')?.getChildren('TypeParameter') ?? []),
      ...syntax.spanOf(node),
      body: syntax.spanOf(body),
      members: members.map(syntax.spanOf),
      fields: defined([
        ...(node.getChild('RecordHeader')?.getChildren('RecordComponent') ?? []),
        ...body.getChildren('EnumConstant'),
        ...members.flatMap((member) => member.getChildren('VariableDeclarator')),
      ]),
      methods: members
        .filter((member) => member.name === 'MethodDeclaration')
        .map((member) => methodOf(syntax, member)),
      types: [],
      semicolonAt:
        kind === 'enum' && !afterConstants ? syntax.spanOf(body.lastChild?.prevSibling ?? body).to : undefined,
    };
    type.types = typesAmong(syntax, members, type.qualifiedName, type);
    return type;
  });
}

export function outlineOf(text: string): Outline {
  const syntax = parseJava(text, true);
  const { root, errorAt, words } = syntax;
  if (errorAt !== undefined)
    return { packageName: '', imports: [], types: [], words, errorLine: lineAt(text, errorAt) };
  const declaration = root.getChild('PackageDeclaration');
  const packageName = syntax.nameOf(declaration && dottedName(declaration));
  const imports = root.getChildren('ImportDeclaration').map((node) => ({
    ...syntax.spanOf(node),
    name: syntax.nameOf(dottedName(node)) + (node.getChild('Asterisk') ? '.*' : ''),
    isStatic: node.getChild('static') !== null,
  }));
  return {
    packageName,
    packageEnd: declaration ? syntax.spanOf(declaration).to : undefined,
    imports,
    types: typesAmong(syntax, childrenOf(root), packageName),
    words,
  };
}

export function allTypes({ types }: Pick<Outline, 'types'>): TypeOutline[] {
  return types.flatMap((type) => [type, ...allTypes(type)]);
}

/** The type, and then each one around it. */
export function withOuterTypes(type: TypeOutline | undefined): TypeOutline[] {
  return type ? [type, ...withOuterTypes(type.parent)] : [];
}
