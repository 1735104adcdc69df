// CodeMirror knows one kind of line break. This keeps which one each really is, through edits and undo.
import { invertedEffects } from '@codemirror/commands';
import { type ChangeDesc, type EditorState, type Extension, MapMode, StateEffect, StateField } from '@codemirror/state';

export const ENDING_NAMES = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' } as const;

export type Ending = keyof typeof ENDING_NAMES;

export interface Endings {
  /** That of most lines, and of new ones. */
  usual: Ending;
  /** The other breaks, in order, by their position in the document. */
  odd: { at: number; ending: Ending }[];
}

export function splitEndings(text: string): { doc: string; endings: Endings } {
  if (!text.includes('\r')) return { doc: text, endings: { usual: '\n', odd: [] } };
  const all: Endings['odd'] = [];
  const counts = { '\n': 0, '\r\n': 0, '\r': 0 };
  const doc = text.replace(/\r\n?|\n/g, (found, offset: number) => {
    const ending = found as Ending;
    all.push({ at: offset - counts['\r\n'], ending });
    counts[ending]++;
    return '\n';
  });
  const usual = (['\n', '\r\n', '\r'] as const).reduce((most, next) => (counts[next] > counts[most] ? next : most));
  return { doc, endings: { usual, odd: all.filter(({ ending }) => ending !== usual) } };
}

function mapEndings(endings: Endings, changes: ChangeDesc): Endings {
  if (changes.empty || endings.odd.length === 0) return endings;
  const odd = endings.odd.flatMap(({ at, ending }) =>
    changes.mapPos(at, 1, MapMode.TrackAfter) === null ? [] : { at: changes.mapPos(at + 1, -1) - 1, ending },
  );
  return { ...endings, odd };
}

export const setEndings = StateEffect.define<Endings>({ map: mapEndings });

export const endingsField = StateField.define<Endings>({
  create: () => ({ usual: '\n', odd: [] }),
  update: (endings, { changes, effects }) =>
    effects.reduce((now, effect) => (effect.is(setEndings) ? effect.value : now), mapEndings(endings, changes)),
});

const undoable = invertedEffects.of(({ startState, state, effects }) => {
  const before = startState.field(endingsField);
  const isLost = state.field(endingsField).odd.length < before.odd.length;
  return isLost || effects.some((effect) => effect.is(setEndings)) ? [setEndings.of(before)] : [];
});

export function keepEndings(endings: Endings): Extension {
  return [endingsField.init(() => endings), undoable];
}

/** The document with its real line breaks. */
export function fileText(state: EditorState): string {
  const { usual, odd } = state.field(endingsField);
  const byPosition = new Map(odd.map(({ at, ending }) => [at, ending]));
  return state.doc.toString().replace(/\n/g, (_break, at: number) => byPosition.get(at) ?? usual);
}

export function isSameText(a: EditorState, b: EditorState): boolean {
  const [first, second] = [a.field(endingsField), b.field(endingsField)];
  return a.doc.eq(b.doc) && (first === second || JSON.stringify(first) === JSON.stringify(second));
}
