// JSON, YAML and the objects of other plug-ins, as nodes.
import { quote } from '../../shared/refusal';
import { withoutLoneCr } from '../encodings';
import { type Place, positionsIn, TagError } from '../errors';
import { LIMITS, pastLimit } from '../limits';
import { ModelNode, ModelSize } from './node';
import type { ModelSource } from './source';

/** Gives what is to be shown in an object's place, or undefined to show it as it is. */
export type Inspect = (object: object) => Promise<unknown> | undefined;

function scalarText(value: unknown): string | undefined {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' ? undefined : String(value);
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

function membersOf(value: object): [unknown, unknown][] {
  if (isList(value)) return [['item', value]];
  return value instanceof Map ? [...value] : Object.entries(value);
}

/**
 * Each member is a child element, once for each item of a list, and a plain value is an attribute too. An object
 * that is met again is a reference if `shares`, and a copy otherwise. The nearest place holds it.
 */
export async function present(data: unknown, shares: boolean, inspect?: Inspect): Promise<ModelNode> {
  const root = new ModelNode('root');
  const size = new ModelSize();
  const seen = new Map<unknown, ModelNode>([[data, root]]);
  const waiting: [ModelNode, unknown, number][] = [[root, data, 0]];
  for (const [node, given, depth] of waiting) {
    const inspected = typeof given === 'object' && given !== null ? inspect?.(given) : undefined;
    const value = inspected ? await inspected : given;
    if (value === null || value === undefined) continue;
    const text = scalarText(value);
    if (text !== undefined) node.append(new ModelNode('text', '', text));
    for (const [key, member] of text === undefined ? membersOf(value) : []) {
      if (member === null || member === undefined || typeof member === 'function') continue;
      const [name, plain] = [String(key), scalarText(member)];
      if (plain !== undefined) node.addAttribute(name, plain);
      const steps = (isList(member) ? [...member] : [member]).map((item) => {
        const known = seen.get(item);
        if (known && shares) return known;
        size.add(depth + 1);
        const child = node.addElement(name);
        if (shares && typeof item === 'object' && item !== null) seen.set(item, child);
        waiting.push([child, item, depth + 1]);
        return child;
      });
      if (steps.some((step) => step.parent !== node || step.name !== name)) node.refer(name, steps);
    }
  }
  return root;
}

/** Comments and trailing commas are allowed. A number stays as it is written. */
export async function parseJson(text: string, file?: Place): Promise<ModelNode> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  const top: unknown[] = [];
  const open: (unknown[] | Map<string, unknown>)[] = [top];
  let key = '';
  const add = (value: unknown): void => {
    const holder = open.at(-1) ?? top;
    if (holder instanceof Map) holder.set(key, value);
    else holder.push(value);
  };
  const begin = (value: unknown[] | Map<string, unknown>): void => {
    if (open.length > LIMITS.modelDepth) throw pastLimit('A model is nested deeper than', LIMITS.modelDepth, 'levels');
    add(value);
    open.push(value);
  };
  visit(
    text,
    {
      onObjectBegin: () => begin(new Map()),
      onArrayBegin: () => begin([]),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => {
        key = name;
      },
      onLiteralValue: (value, at, length) => add(typeof value === 'number' ? text.slice(at, at + length) : value),
      onError: (code, offset, length) => {
        const name = printParseErrorCode(code);
        const found = name === 'InvalidSymbol' ? ` ${quote(text.slice(offset, offset + Math.min(length, 40)))}` : '';
        const why = name.replace(/\B[A-Z]/g, ' $&');
        throw new TagError(
          `This is not JSON: ${why.toLowerCase()}${found}.`,
          file && { ...file, ...positionsIn(text)(offset) },
        );
      },
    },
    { allowTrailingComma: true },
  );
  return present(top[0], false);
}

/** Several documents are a list. A number stays as it is written, so that `1.10` and `0644` come out the same. */
export async function parseYaml(text: string, file: Place | undefined, warn: ModelSource['warn']): Promise<ModelNode> {
  const { isScalar, parseAllDocuments, visit } = await import('yaml');
  const refuse = (why: string, offset = 0): TagError =>
    new TagError(`This is not YAML: ${why}`, file && { ...file, ...positionsIn(text)(offset) });
  // The library's own check of keys takes quadratic time.
  const options = { merge: true, prettyErrors: false, uniqueKeys: false };
  const documents = parseAllDocuments(withoutLoneCr(text), options).map((document) => {
    const [error] = document.errors;
    if (error) throw refuse(`${error.message}.`, error.pos[0]);
    visit(document, {
      Map(_, { items }) {
        const keys = new Set<unknown>();
        for (const { key } of items) {
          if (!isScalar(key) || typeof key.value === 'symbol') continue;
          if (keys.has(key.source))
            throw refuse(`the key ${JSON.stringify(key.source)} is there twice.`, key.range?.[0]);
          keys.add(key.source);
        }
      },
      Scalar(_, scalar) {
        if (typeof scalar.value === 'number') scalar.value = scalar.source;
      },
    });
    try {
      return document.toJS({ mapAsMap: true, maxAliasCount: 100_000 });
    } catch (error) {
      throw refuse(`${(error as Error).message}.`);
    }
  });
  if (documents.length === 0) warn('The model is empty.', file);
  return present(documents.length === 1 ? documents[0] : documents, false);
}
