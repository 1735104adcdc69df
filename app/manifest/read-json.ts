import { printParseErrorCode, visit } from 'jsonc-parser';
import type { Json } from '../api/types/common';
import { quoted } from '../text/printable';
import { type ManifestReading, readManifest } from './read-manifest';
import type { Surroundings } from './reading';
import { Refusal, refuseIfTooDeep, type Tree } from './tree';

const EXPECTED: Record<string, string> = {
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: 'a value',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a closing }',
  CloseBracketExpected: 'a closing ]',
  EndOfFileExpected: 'the end of the file',
};
const FAULTS: Record<string, string> = {
  UnexpectedEndOfString: 'has no closing quote',
  UnexpectedEndOfComment: 'is a comment that never ends',
  InvalidEscapeCharacter: 'has a backslash that escapes nothing; write \\\\ for a backslash',
  InvalidUnicode: 'has a \\u without four hexadecimal digits',
  InvalidCharacter: 'holds a tab or another control character; write \\t for a tab',
};

function describeSyntaxError(code: string, token: string): string {
  const found = token === '' ? 'the end of the file' : quoted(token.slice(0, 40));
  const expected = EXPECTED[code];
  if (expected) return `This is not valid JSON: expected ${expected}, but found ${found}.`;
  return `This is not valid JSON: ${found} ${FAULTS[code] ?? 'is no value; text goes in straight double quotes'}.`;
}

function parseJson(text: string): Tree {
  const top: Tree = { kind: 'array', line: 1, items: [] };
  const open: Tree[] = [top];
  let property = { key: '', line: 1 };
  const add = (node: Tree): void => {
    const parent = open.at(-1);
    if (parent?.kind === 'array') parent.items.push(node);
    else if (parent?.kind === 'object') parent.members.push({ ...property, node });
    if (node.kind !== 'scalar') refuseIfTooDeep(open.push(node) - 1, node.line);
  };
  const close = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => add({ kind: 'object', line: line + 1, members: [] }),
      onArrayBegin: (_offset, _length, line) => add({ kind: 'array', line: line + 1, items: [] }),
      onLiteralValue: (value, _offset, _length, line) => add({ kind: 'scalar', line: line + 1, value }),
      onObjectProperty(key, _offset, _length, line): void {
        property = { key, line: line + 1 };
      },
      onObjectEnd: close,
      onArrayEnd: close,
      onError(code, offset, length, line): never {
        throw new Refusal(
          line + 1,
          describeSyntaxError(printParseErrorCode(code), text.slice(offset, offset + length)),
        );
      },
    },
    { allowTrailingComma: true },
  );
  return top.items[0] ?? top;
}

function treeOf(value: Json): Tree {
  if (value === null || typeof value !== 'object') return { kind: 'scalar', line: 1, value };
  if (Array.isArray(value)) return { kind: 'array', line: 1, items: value.map(treeOf) };
  const members = Object.entries(value).map(([key, member]) => ({ key, line: 1, node: treeOf(member) }));
  return { kind: 'object', line: 1, members };
}

/** Reads a manifest that is part of the code. Every start does, so it is spared the parser that counts lines. */
export function readManifestObject(manifest: object, name: string): ManifestReading {
  return readManifest(JSON.stringify(manifest), name, {}, (text) => treeOf(JSON.parse(text)));
}

/** Reads `plugin.json`, which may have comments and trailing commas. What is wrong with it is in `problems`. */
export function readJsonManifest(text: string, fileName: string, surroundings: Surroundings = {}): ManifestReading {
  return readManifest(text, fileName, surroundings, parseJson);
}
