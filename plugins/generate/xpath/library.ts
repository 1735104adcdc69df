// The parts of the `xpath` package that it exports without types. It parses expressions, and has XPath 1.0's
// operators, conversions and functions of strings and numbers. Paths are walked here, as its node sets take
// quadratic time, need a DOM, and can't keep the order of a reference list or of `sort`.
import * as xpath from 'xpath';
import type { ModelNode } from '../model/node';

export interface LibraryValue {
  evaluate(): LibraryValue;
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

export interface LibraryNodes extends LibraryValue {
  nodes: readonly ModelNode[];
  size: number;
  first(): ModelNode | undefined;
  stringForNode(node: ModelNode): string;
}

export interface LibraryStep {
  axis: number;
  nodeTest: { type: number; name?: string; prefix?: string };
  predicates: Syntax[];
}

/** A node of its syntax tree: each kind has some of these. */
export interface Syntax {
  lhs?: Syntax;
  rhs?: Syntax;
  variable?: string;
  functionName?: string;
  arguments?: Syntax[];
  filter?: Syntax;
  filterPredicates?: Syntax[];
  locationPath?: { absolute: boolean; steps: LibraryStep[] };
}

export type Tokens = [types: number[], values: string[]];
export type Operation = new (left: LibraryValue, right: LibraryValue) => LibraryValue;

type Token = 'COMMA' | 'DOLLAR' | 'QNAME' | 'FUNCTIONNAME' | 'NODETYPE' | 'LITERAL' | 'ASTERISKNAMETEST';

interface Library {
  XPathParser: Record<Token, number> &
    (new () => { tokenize(text: string): Tokens; parse(text: string): { expression: Syntax } });
  XString: new (value: string) => LibraryValue;
  XNumber: new (value: number | string) => LibraryValue;
  XBoolean: new (value: boolean) => LibraryValue;
  XNodeSet: new () => LibraryNodes;
  AndOperation: Operation;
  OrOperation: Operation;
  BarOperation: Operation;
  EqualsOperation: Operation;
  LessThanOperation: Operation;
  LessThanOrEqualOperation: Operation;
  GreaterThanOperation: Operation;
  GreaterThanOrEqualOperation: Operation;
  Step: { STEPNAMES: Record<number, string | undefined> };
  FunctionResolver: new () => {
    getFunction(name: string, namespace: ''): (context: object, ...args: LibraryValue[]) => LibraryValue;
  };
}

export const library = xpath as unknown as Library;
