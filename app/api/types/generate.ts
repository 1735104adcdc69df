// What a plug-in gives to the extension points of Generate: tags, XPath functions, model loaders and inspectors.
import type { Awaitable, Severity } from './common';

/** Stands for a node of the model, which stays in Generate's thread. Its fields are as they were when it was given. */
export interface XPathNode {
  node: number;
  kind: 'root' | 'element' | 'attribute' | 'text' | 'comment' | 'instruction';
  name: string;
  attributes: Record<string, string>;
  /** Its string value, unless it holds elements. `getContent` gives that of any node. */
  text?: string;
}

export type XPathScalar = string | number | boolean;
export type XPathValue = XPathScalar | XPathNode[];

/** An XPath expression, perhaps after the node that is its context. The default is the current one. */
export type XPathQuery = [xpath: string] | [context: XPathNode, xpath: string];

/** What the `class` of an `xpathFunctions` entry names. It may return a node, or any data, which is shown as JSON is. */
export type XPathFunction = (...args: XPathValue[]) => Awaitable<unknown>;

/** An XPath error rejects with an error whose `name` is `JET2TagException`. */
export interface XPathContextExtender {
  resolve(...query: XPathQuery): Promise<(XPathNode | XPathScalar)[]>;
  resolveSingle(...query: XPathQuery): Promise<XPathNode | XPathScalar | null>;
  /** Null if it selects no node. */
  resolveAsString(...query: XPathQuery): Promise<string | null>;
  resolveTest(...query: XPathQuery): Promise<boolean>;
  resolveAsObject(...query: XPathQuery): Promise<XPathValue>;
  /** The text with each `{…}` expanded. */
  resolveDynamic(...text: XPathQuery): Promise<string>;
  resolveVariable(name: string): Promise<XPathValue | null>;
  currentXPathContextObject(): Promise<XPathNode>;
  pushXPathContextObject(node: XPathNode): Promise<void>;
  /** Rejects if none was pushed. */
  popXPathContextObject(): Promise<XPathNode>;
  getContent(value: XPathNode | XPathValue): Promise<string>;
  getAttributeValue(node: XPathNode, name: string): Promise<string | null>;
  setAttribute(node: XPathNode, name: string, value: string): Promise<void>;
  /** Rejects for a required attribute, and for a node that is no element. */
  removeAttribute(node: XPathNode, name: string): Promise<void>;
  addElement(parent: XPathNode, name: string): Promise<XPathNode>;
  addTextElement(parent: XPathNode, name: string, text: string, asCData?: boolean): Promise<XPathNode>;
  removeElement(element: XPathNode): Promise<void>;
  /** Without `recursive`, only the attributes are copied. */
  copyElement(source: XPathNode, parent: XPathNode, name: string, recursive: boolean): Promise<XPathNode>;
  /** For the rest of the run. */
  addCustomFunctions(
    list: { name: string; minArgs?: number; maxArgs?: number; function: XPathFunction }[],
  ): Promise<void>;
}

export interface TemplateContext {
  xpath: XPathContextExtender;
  /** Data that is no XPath value is shown as JSON is. */
  setVariable(name: string, value: unknown): Promise<void>;
  removeVariable(name: string): Promise<void>;
  /** At the place of the tag that is running. */
  log(severity: Severity, message: string): Promise<void>;
  isCanceled(): Promise<boolean>;
  /** Rejects with `cancelled`, which ends the run. */
  checkCanceled(): Promise<void>;
}

export interface TagInfo {
  /** With its prefix. */
  name: string;
  /** With each `{…}` expanded. One of type `boolean` is a boolean, and one of type `xpath` is not yet evaluated. */
  attributes: Record<string, string | boolean | undefined>;
  template: string;
  line: number;
  column: number;
}

export interface TagWriter {
  write(text: string): Promise<void>;
}

export type TagStep<Result = void> = (tag: TagInfo, context: TemplateContext, out: TagWriter) => Awaitable<Result>;

/** A tag's `class` is instantiated for each use. The setters that it has are called first, in this order. */
export interface CustomTag {
  /** The nearest custom tag around this one. */
  setParent?(parent: CustomTag | undefined): Awaitable<void>;
  setContext?(context: TemplateContext): Awaitable<void>;
  setTagInfo?(tag: TagInfo): Awaitable<void>;
  setOut?(out: TagWriter): Awaitable<void>;
}

export interface EmptyTag extends CustomTag {
  doAction: TagStep;
}

export interface FunctionTag extends CustomTag {
  doFunction(tag: TagInfo, context: TemplateContext, bodyContent: string): Awaitable<string>;
}

export interface ContainerTag extends CustomTag {
  doBeforeBody?: TagStep;
  /** With `processContents="custom"`, the body is given here, before `doAfterBody`, and is not written. */
  setBodyContent?(bodyContent: string): Awaitable<void>;
  doAfterBody?: TagStep;
}

export interface ConditionalTag extends ContainerTag {
  doEvalCondition: TagStep<boolean>;
}

export interface IteratingTag extends ContainerTag {
  doInitializeLoop?: TagStep;
  /** Before each pass. An error ends the loop. */
  doEvalLoopCondition: TagStep<boolean>;
}

/** What the `class` of a `modelLoaders` entry names. */
export interface ModelLoader {
  /** Gives data, which is shown as JSON is. An object that is met again is a reference to where it first was. */
  load(source: { name: string; bytes: Uint8Array; text?: string }): Awaitable<unknown>;
}

/** What the `class` of a `modelInspectors` entry names. It is asked about each object whose `$type` is its `type`. */
export interface ModelInspector {
  /** Gives the data to show in the object's place. */
  inspect(object: object): Awaitable<unknown>;
}
