import type { Awaitable } from '../../../app/api';
import { TagError } from '../errors';
import { LIMITS, pastLimit, withinOutputLimit } from '../limits';
import { type ModelNode, subtree } from '../model/node';
import { escapeXml } from '../model/xml';
import { AXES } from './axes';
import { evaluate } from './evaluate';
import { library } from './library';
import { after, mapInTurn } from './maybe';
import { parseXPath } from './parse';
import type { Focus, XPathFunction } from './scope';
import { asNodes, asNumber, asString, fromLibrary, isNodes, type Nodes, toLibrary, type Value } from './values';

const resolver = new library.FunctionResolver();

function taking(minArgs: number, maxArgs: number, call: XPathFunction['call']): XPathFunction {
  return { minArgs, maxArgs, call };
}

/** Where its one argument may be left out, that is the context node. */
function fromXPath(name: string, minArgs: number, maxArgs = minArgs): [string, XPathFunction] {
  const run = resolver.getFunction(name, '');
  const call: XPathFunction['call'] = (args, { node }) =>
    fromLibrary(run({}, ...(args.length === 0 && maxArgs === 1 ? [[node]] : args).map(toLibrary)));
  return [name, taking(minArgs, maxArgs, call)];
}

function ofText(change: (text: string) => string): XPathFunction {
  return taking(1, 1, ([text = '']) => change(asString(text)));
}

function ofNode(name: string, read: (node?: ModelNode) => Value): [string, XPathFunction] {
  return [name, taking(0, 1, ([nodes], { node }) => read(nodes === undefined ? node : asNodes(nodes, `${name}()`)[0]))];
}

function evaluateText(text: string, focus: Focus): Awaitable<Value> {
  if (focus.depth >= LIMITS.expressionDepth)
    throw pastLimit('eval() and sort() nest deeper than', LIMITS.expressionDepth);
  return evaluate(parseXPath(text), { ...focus, depth: focus.depth + 1 });
}

function compareKeys(a: string | number, b: string | number): number {
  if (typeof a === 'number' && typeof b === 'number') {
    return Number(Number.isNaN(b)) - Number(Number.isNaN(a)) || a - b || 0;
  }
  return a < b ? -1 : Number(a > b);
}

function sort([given = '', ...specs]: Value[], focus: Focus): Awaitable<Nodes> {
  const nodes = asNodes(given, 'sort()');
  const keys = specs.map(asString).map((spec) => ({
    text: spec.replace(/::\s*(a|de)scending\s*$/, ''),
    sign: /::\s*descending\s*$/.test(spec) ? -1 : 1,
  }));
  const rows = mapInTurn(nodes, (node, at) =>
    after(
      mapInTurn(keys, ({ text }) => evaluateText(text, { ...focus, node, position: at + 1, size: nodes.length })),
      (values) => ({ node, values: values.map((value) => (typeof value === 'number' ? value : asString(value))) }),
    ),
  );
  return after(rows, (all) =>
    all
      .sort((a, b) =>
        keys.reduce((order, { sign }, at) => order || sign * compareKeys(a.values[at] ?? '', b.values[at] ?? ''), 0),
      )
      .map(({ node }) => node),
  );
}

function byId([ids = '']: Value[], { node, scope }: Focus): Awaitable<Nodes> {
  const wanted = new Set((isNodes(ids) ? ids.map(({ text }) => text).join(' ') : asString(ids)).match(/\S+/g));
  const all = [...subtree(node.root)];
  return after(scope.spend(all.length), () =>
    all.filter(({ attributes }) => attributes.some(({ localName, text }) => localName === 'id' && wanted.has(text))),
  );
}

function isInLanguage([wanted = '']: Value[], { node }: Focus): boolean {
  const languages = [...AXES['ancestor-or-self'](node)].flatMap((above) => above.attribute('xml:lang') ?? []);
  return languages.length > 0 && `${languages[0]}-`.toLowerCase().startsWith(`${asString(wanted).toLowerCase()}-`);
}

/** XMI keeps each application of a stereotype beside the model, as `<Profile:Name base_Class="id">`. */
function stereotype(args: Value[], { node }: Focus): Nodes {
  const object = args.length > 1 ? asNodes(args[0] ?? '', 'uml2.stereotype()')[0] : node;
  const names = asString(args.at(-1) ?? '').split('::');
  if (names.length < 2) throw new TagError("uml2.stereotype() needs a name such as 'Profile::Name'.");
  const id = object?.attribute('xmi:id');
  if (!object || id === undefined) return [];
  const name = names.slice(-2).join(':');
  return [object.root, ...object.root.step('xmi:XMI')]
    .flatMap((top) => top.step(name))
    .filter(({ attributes }) => attributes.some((one) => one.name.startsWith('base_') && one.value === id));
}

function concat(args: Value[]): string {
  const texts = args.map(asString);
  withinOutputLimit(texts.reduce((sum, { length }) => sum + length, 0));
  return texts.reduce((sum, text) => sum + text);
}

const withFirst = (text: string, change: (first: string) => string): string => text.replace(/^./su, change);
const upperFirst = (text: string): string => withFirst(text, (first) => first.toUpperCase());
const WHITESPACE_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\f': '\\f', '\b': '\\b' };

function encodeProperty(text: string): string {
  return text.replace(/^ |[\\=:#!]|[^ -~]/g, (character) => {
    if (/[ -~]/.test(character)) return `\\${character}`;
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return (character !== '\b' && WHITESPACE_ESCAPES[character]) || `\\u${code}`;
  });
}

export const STANDARD_FUNCTIONS: ReadonlyMap<string, XPathFunction> = new Map([
  ...['string', 'string-length', 'normalize-space', 'number'].map((name) => fromXPath(name, 0, 1)),
  ...['boolean', 'not', 'floor', 'ceiling', 'round'].map((name) => fromXPath(name, 1)),
  ...['starts-with', 'contains', 'substring-before', 'substring-after'].map((name) => fromXPath(name, 2)),
  ...['true', 'false'].map((name) => fromXPath(name, 0)),
  fromXPath('substring', 2, 3),
  fromXPath('translate', 3),
  ofNode('name', (node) => node?.name ?? ''),
  ofNode('local-name', (node) => node?.localName ?? ''),
  ofNode('namespace-uri', (node) => node?.namespace ?? ''),
  ofNode('emf.eClass', (node) => (node?.type?.eClass ? [node.type.eClass] : [])),
  ...Object.entries({
    last: taking(0, 0, (_, { size }) => size),
    position: taking(0, 0, (_, { position }) => position),
    count: taking(1, 1, ([nodes = '']) => asNodes(nodes, 'count()').length),
    sum: taking(1, 1, ([nodes = '']) => asNodes(nodes, 'sum()').reduce((sum, { text }) => sum + asNumber(text), 0)),
    concat: taking(2, Infinity, concat),
    id: taking(1, 1, byId),
    lang: taking(1, 1, isInLanguage),
    eval: taking(1, 1, ([text = ''], focus) => evaluateText(asString(text), focus)),
    'uml2.stereotype': taking(1, 2, stereotype),
    sort: taking(2, Infinity, sort),
    isVariableDefined: taking(1, 1, ([name = ''], { scope }) => scope.variables.has(asString(name))),
    'lower-case': ofText((text) => text.toLowerCase()),
    'upper-case': ofText((text) => text.toUpperCase()),
    lowercaseFirst: ofText((text) => withFirst(text, (first) => first.toLowerCase())),
    uppercaseFirst: ofText(upperFirst),
    trimWhitespace: ofText((text) => text.trim()),
    removeWhitespace: ofText((text) => text.replace(/\s/g, '')),
    camelCase: ofText((text) =>
      text.replace(/\s*(\S*)/g, (_, word: string) => upperFirst(word.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase())),
    ),
    className: ofText((text) => text.slice(text.lastIndexOf('.') + 1)),
    packageName: ofText((text) => text.slice(0, Math.max(text.lastIndexOf('.'), 0))),
    xmlEncode: ofText((text) => escapeXml(text)),
    escapeJavaWhitespace: ofText((text) => text.replace(/[\t\n\r\f\b]/g, (blank) => WHITESPACE_ESCAPES[blank] ?? '')),
    propertiesEncode: ofText(encodeProperty),
    cardinality: taking(2, 2, ([nodes = '', spec = '']) => {
      const { length } = asNodes(nodes, 'cardinality()');
      return asString(spec)
        .toLowerCase()
        .includes(length > 1 ? 'm' : String(length));
    }),
  }),
]);
