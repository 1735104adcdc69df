// Regular expressions run in a worker, which can be ended. In the window, one that backtracks would freeze everything.
import { getSearchQuery, searchPanelOpen, setSearchQuery } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { type Command, type EditorView, ViewPlugin, type ViewUpdate } from '@codemirror/view';
import { counted } from '../../app/text/printable';
import { type FindRequest, type Matches, MOST_MATCHES } from './find-all';
import { MatchedQuery, type Outcome } from './matched-query';

const PAUSE_MS = 60;
const PATIENCE_MS = 3000;
const CHARACTERS_PER_MS = 2000;
const TOO_SLOW = 'This expression takes too long';
const TOO_MANY = `Over ${counted(MOST_MATCHES, 'match', 'matches')}: narrow the expression`;

function awaitsMatches(state: EditorState): boolean {
  const query = getSearchQuery(state);
  return query instanceof MatchedQuery && query.valid && !query.outcomeFor(state);
}

class Finder {
  private worker?: Worker;
  private isBusy = false;
  private timer?: number;
  private waiting: (() => void)[] = [];

  constructor(private readonly view: EditorView) {
    for (const type of ['click', 'keydown']) view.dom.addEventListener(type, this.holdBack, true);
  }

  update({ state, startState, docChanged }: ViewUpdate): void {
    const isSame = getSearchQuery(state) === getSearchQuery(startState);
    if (!docChanged && isSame && searchPanelOpen(state) === searchPanelOpen(startState)) return;
    this.stop();
    this.timer = window.setTimeout(() => this.proceed(), PAUSE_MS);
  }

  destroy(): void {
    this.stop();
    this.worker?.terminate();
    for (const type of ['click', 'keydown']) this.view.dom.removeEventListener(type, this.holdBack, true);
  }

  whenMatched(work: () => void): void {
    this.waiting.push(work);
    this.proceed();
  }

  /** The panel's buttons and Enter act once the matches are there. */
  private readonly holdBack = (event: Event): void => {
    const { target, type } = event;
    const isKey = event instanceof KeyboardEvent;
    const acting = isKey ? '.cm-search .cm-textfield' : '.cm-search .cm-button';
    if (!(target instanceof Element && target.matches(acting)) || (isKey && event.key !== 'Enter')) return;
    if (!awaitsMatches(this.view.state)) return;
    event.stopPropagation();
    this.whenMatched(() => target.dispatchEvent(isKey ? new KeyboardEvent(type, event) : new MouseEvent(type)));
  };

  private stop(): void {
    clearTimeout(this.timer);
    if (!this.isBusy) return;
    this.worker?.terminate();
    [this.worker, this.isBusy] = [undefined, false];
  }

  private proceed(): void {
    while (this.waiting.length > 0 && !awaitsMatches(this.view.state)) this.waiting.shift()?.();
    const { state } = this.view;
    if (!this.isBusy && awaitsMatches(state) && (searchPanelOpen(state) || this.waiting.length > 0)) this.find(state);
  }

  private find(state: EditorState): void {
    const [query, { doc }] = [getSearchQuery(state), state];
    const finish = (outcome: Omit<Outcome, 'doc'>): void => {
      if (outcome.problem) this.waiting = [];
      this.view.dispatch({ effects: setSearchQuery.of(new MatchedQuery(query, { doc, ...outcome })) });
      this.proceed();
    };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => finish({ problem: TOO_SLOW }), PATIENCE_MS + doc.length / CHARACTERS_PER_MS);
    this.isBusy = true;
    this.worker ??= new Worker(new URL('find-worker.js', document.scripts[0]?.src), { type: 'module' });
    this.worker.onmessage = ({ data: matches }: MessageEvent<Matches | undefined>) => {
      this.isBusy = false;
      finish(matches ? { matches } : { problem: TOO_MANY });
    };
    const { search, caseSensitive, wholeWord, literal, replace } = query;
    const request: FindRequest = {
      query: { search, caseSensitive, wholeWord, literal, replace, regexp: true },
      text: doc.toString(),
    };
    this.worker.postMessage(request);
  }
}

const finder = ViewPlugin.fromClass(Finder);

/** Of two queries in a transaction, the later counts. */
const replaceQuery = EditorState.transactionExtender.of(({ effects }) => {
  const query = effects.flatMap((effect) => (effect.is(setSearchQuery) ? effect.value : [])).at(-1);
  return query?.regexp && !(query instanceof MatchedQuery)
    ? { effects: setSearchQuery.of(new MatchedQuery(query)) }
    : null;
});

export const regexSearch: Extension = [finder, replaceQuery];

export function onceMatched(command: Command): Command {
  return (view) => {
    view.plugin(finder)?.whenMatched(() => command(view));
    return true;
  };
}
