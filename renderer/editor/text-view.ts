import { defaultKeymap, history, historyKeymap, indentLess, indentMore, isolateHistory } from '@codemirror/commands';
import { bracketMatching, indentUnit } from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  rectangularSelection,
} from '@codemirror/view';
import type { TextPosition } from '../../app/editor/model';
import { keepEndings, setEndings, splitEndings } from './endings';
import { matchCount } from './match-count';
import { regexSearch } from './regex-search';
import { editorTheme } from './setup';
import { TEXT_KEYMAP } from './text-commands';

export const language = new Compartment();
export const settings = new Compartment();

const PHRASES = {
  next: 'Next',
  previous: 'Previous',
  all: 'Select All',
  'match case': 'Match case',
  regexp: 'Regex',
  'by word': 'Whole word',
  replace: 'Replace',
  'replace all': 'Replace All',
  close: 'Close',
  go: 'Go',
};

function insertIndent(view: EditorView): boolean {
  const { state } = view;
  if (state.readOnly) return false;
  if (state.selection.ranges.some((range) => !range.empty)) return indentMore(view);
  view.dispatch(state.replaceSelection(state.facet(indentUnit)), { scrollIntoView: true, userEvent: 'input' });
  return true;
}

/** As the file's first indented line has it. */
function indentOf(doc: string): string {
  return /^(\t| {2,8}(?=[^\s*]))/m.exec(doc.slice(0, 100_000))?.[0] ?? (/^[^\s#]+:/m.test(doc) ? '  ' : '\t');
}

export function createState(text: string, path: string, more: Extension): EditorState {
  const { doc, endings } = splitEndings(text);
  const extensions = [
    keepEndings(endings),
    editorTheme,
    language.of([]),
    indentUnit.of(/(\/(GNU)?makefile|\.mk|\.tsv)$/i.test(path) ? '\t' : indentOf(doc)),
    lineNumbers(),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    history(),
    drawSelection(),
    rectangularSelection(),
    bracketMatching(),
    highlightSelectionMatches(),
    search({ top: true, literal: true }),
    regexSearch,
    matchCount,
    EditorState.allowMultipleSelections.of(true),
    EditorState.phrases.of(PHRASES),
    EditorView.contentAttributes.of({ 'aria-label': 'Text', 'data-pane': '', tabindex: '0' }),
    keymap.of([
      ...TEXT_KEYMAP,
      { key: 'Tab', run: insertIndent, shift: indentLess },
      ...searchKeymap,
      ...historyKeymap,
      ...defaultKeymap,
    ]),
    more,
  ];
  return EditorState.create({ doc, extensions });
}

/** As one step that can be undone. Only what differs is replaced, so that the cursor and the scrolling stay. */
export function replaceText(view: EditorView, text: string): void {
  const { doc, endings } = splitEndings(text);
  const old = view.state.doc.toString();
  const most = Math.min(old.length, doc.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === doc[head]) head++;
  while (tail < most - head && old[old.length - 1 - tail] === doc[doc.length - 1 - tail]) tail++;
  view.dispatch({
    changes: { from: head, to: old.length - tail, insert: doc.slice(head, doc.length - tail) },
    effects: setEndings.of(endings),
    annotations: isolateHistory.of('full'),
  });
}

export function goTo(view: EditorView, { line: number, column = 1, length = 0 }: TextPosition): void {
  const { doc } = view.state;
  const skip = (start: number, characters: number, end: number): number => {
    const text = doc.sliceString(start, Math.min(end, start + 2 * characters));
    return start + [...text].slice(0, characters).join('').length;
  };
  const line = doc.line(Math.max(1, Math.min(number, doc.lines)));
  const anchor = skip(line.from, Math.max(0, column - 1), line.to);
  const head = skip(anchor, length, doc.length);
  view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
}

export function cursorOf({ doc, selection: { main } }: EditorState): string {
  const { number, from } = doc.lineAt(main.head);
  const pairs = doc.sliceString(from, main.head).match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0;
  return `${number}:${main.head - from - pairs + 1}`;
}
