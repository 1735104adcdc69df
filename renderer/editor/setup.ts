// What every CodeMirror view in the window shares. Its colours are in styles/editor.css.
import { HighlightStyle, LanguageDescription, syntaxHighlighting } from '@codemirror/language';
import { languages } from '@codemirror/language-data';
import type { Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { baseName } from '../../app/files/paths';

export const HIGHLIGHTS = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier, tags.operatorKeyword], color: 'var(--code-keyword)' },
  { tag: [tags.string, tags.regexp, tags.inserted, tags.quote], color: 'var(--code-string)' },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.escape], color: 'var(--code-constant)' },
  { tag: [tags.comment, tags.meta], color: 'var(--dim)', fontStyle: 'italic' },
  { tag: [tags.typeName, tags.className, tags.namespace, tags.tagName], color: 'var(--code-type)' },
  {
    tag: [
      tags.propertyName,
      tags.attributeName,
      tags.function(tags.variableName),
      tags.definition(tags.variableName),
      tags.standard(tags.variableName),
      tags.special(tags.variableName),
    ],
    color: 'var(--accent)',
  },
  { tag: tags.heading, color: 'var(--accent)', fontWeight: '600' },
  { tag: tags.strong, fontWeight: '600' },
  { tag: tags.emphasis, fontStyle: 'italic' },
  { tag: [tags.link, tags.url], textDecoration: 'underline' },
  { tag: [tags.invalid, tags.deleted], color: 'var(--error)' },
]);

const THEME = EditorView.theme({
  '&': { height: '100%', backgroundColor: 'var(--surface)', color: 'var(--text)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'var(--code-size) / 1.55 var(--mono)' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-cursor, .cm-dropCursor': { borderLeft: '2px solid var(--text)' },
  '.cm-gutters': { border: 'none', backgroundColor: 'var(--surface)', color: 'var(--dim)' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '40px', padding: '0 8px' },
  '.cm-activeLine': { backgroundColor: 'var(--hover)' },
  '.cm-activeLineGutter': { backgroundColor: 'transparent', color: 'var(--text)' },
  '.cm-selectionBackground': { background: 'var(--selected-idle)' },
  '&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': { background: 'var(--selected)' },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: 'none', outline: '1px solid var(--edge)' },
  '.cm-searchMatch': { backgroundColor: 'var(--code-match)', boxShadow: '0 1px var(--folder)' },
  '.cm-searchMatch-selected': { backgroundColor: 'var(--code-match)', outline: '1px solid var(--folder)' },
  '.cm-specialChar': { color: 'var(--error)' },
  '.cm-panels': { zIndex: '1', backgroundColor: 'var(--side)', color: 'var(--text)' },
  '.cm-panels-top': { borderBottom: '1px solid var(--line)' },
  '.cm-panels-bottom': { borderTop: '1px solid var(--line)' },
});

const SPECIAL_CHARACTERS = highlightSpecialChars({
  addSpecialChars: /[\udc80-\udcff\u202a-\u202c\u2068]/u,
  render(code, description, placeholder) {
    const byte = code >= 0xdc80 && code <= 0xdcff ? (code - 0xdc00).toString(16).toUpperCase() : undefined;
    return Object.assign(document.createElement('span'), {
      className: 'cm-specialChar',
      textContent: byte ? `\\x${byte}` : placeholder,
      title: byte ? 'A byte that is not text in this encoding. It is saved as it is.' : (description ?? ''),
    });
  },
});

/** Colours for light and dark, and control characters and stray bytes spelled out. */
export const editorTheme: Extension = [THEME, syntaxHighlighting(HIGHLIGHTS), SPECIAL_CHARACTERS];

const BY_PATH: [RegExp, string][] = [
  [/\/nginx\/(.*\.conf|sites-\w+\/[^/]+)$/, 'Nginx'],
  [/\/(\.?(bash|zsh|ksh)_?(rc|env|profile|aliases|login|logout)|\.?z?profile|\.env(\.\w+)?|crontab)$|\.zsh$/, 'Shell'],
  [/\/etc\/(default|sysconfig|cron\.d)\/[^/]+$/, 'Shell'],
  [/\/(Dockerfile|Containerfile)(\.[^/]+)?$/, 'Dockerfile'],
  [/\.(service|socket|timer|mount|target|desktop|repo|cnf|cfg|gitconfig|editorconfig|npmrc)$/, 'Properties files'],
];

const BY_INTERPRETER: [RegExp, string][] = [
  [/\b(ba|da|k|z|a)?sh\b/, 'Shell'],
  [/\bpython/, 'Python'],
  [/\b(node|deno|bun)\b/, 'JavaScript'],
  [/\bperl/, 'Perl'],
  [/\bruby/, 'Ruby'],
  [/\bphp/, 'PHP'],
  [/\blua/, 'Lua'],
  [/\bpwsh\b/, 'PowerShell'],
  [/\btclsh/, 'Tcl'],
];

function named(table: [RegExp, string][], text: string): LanguageDescription | undefined {
  const [, name] = table.find(([pattern]) => pattern.test(text)) ?? [];
  return languages.find((language) => language.name === name);
}

/** By the file's path or name, or else by its first line. `load()` fetches the language's code. */
export function findLanguage(path: string, firstLine = ''): LanguageDescription | undefined {
  const plain = `/${path}`.replace(/(~|\.(bak|old|orig|dist|sample|example))$/, '');
  const name = baseName(plain);
  return (
    named(BY_PATH, plain) ??
    LanguageDescription.matchFilename(languages, name) ??
    LanguageDescription.matchFilename(languages, name.toLowerCase()) ??
    (firstLine.startsWith('#!') ? named(BY_INTERPRETER, firstLine.slice(0, 200)) : undefined) ??
    named([[/^<\?xml/, 'XML']], firstLine) ??
    named([[/\.conf$/, 'Properties files']], name)
  );
}
