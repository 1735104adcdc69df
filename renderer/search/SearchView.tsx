import { CaseSensitive, ChevronsDownUp, ListX, Regex, Replace, WholeWord } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useMemo } from 'react';
import { queryProblem } from '../../app/search/query';
import { pressedIn } from '../menu/bindings';
import { focusById } from '../widgets/focus';
import { IconButton } from '../widgets/IconButton';
import { foldAll, RESULTS_ID, TEXT_ID } from './gestures';
import { HostProblems } from './HostProblems';
import { SWITCH_KEYS } from './keys';
import { ReplaceBar } from './ReplaceBar';
import { ResultTree } from './ResultTree';
import { ScopeBar } from './ScopeBar';
import { change, chosenFiles, clear, isWriting, queryOf, search, showReplace, stop, useSearch } from './store';
import { summaryOf } from './summary';

const SWITCHES = [
  { field: 'caseSensitive', icon: CaseSensitive },
  { field: 'wholeWord', icon: WholeWord },
  { field: 'regex', icon: Regex },
] as const;

function flip(field: (typeof SWITCHES)[number]['field']): void {
  change({ [field]: !useSearch.getState()[field] });
}

function onViewKey(event: KeyboardEvent): void {
  if (document.querySelector('dialog[open]')) return;
  const pressed = pressedIn(SWITCH_KEYS, event.nativeEvent);
  if (pressed) flip(pressed);
  else if (event.key === 'Escape' && !isWriting()) stop();
  else if (event.key === 'f' && (event.ctrlKey || event.metaKey)) focusById(TEXT_ID);
  else if (event.key === 'ArrowDown' && event.target instanceof HTMLInputElement) focusById(RESULTS_ID);
  else return;
  event.preventDefault();
}

function searchOnEnter({ key, nativeEvent }: KeyboardEvent): void {
  if (key === 'Enter' && !nativeEvent.isComposing) search();
}

export function SearchView(): ReactNode {
  const state = useSearch();
  const { text, names, scope, isReplacing, run, leftOut } = state;
  const problem = text === '' ? undefined : queryProblem(queryOf(state));
  const chosen = useMemo(() => chosenFiles({ run, leftOut }), [run, leftOut]);
  // Closing the tab ends its search.
  useEffect(() => clear, []);
  const viewProps = { onKeyDown: onViewKey };
  return (
    <div className="pane search" {...viewProps}>
      <div className="search-form">
        <div className="search-line">
          <IconButton label="Replace" icon={Replace} pressed={isReplacing} onClick={() => showReplace(!isReplacing)} />
          <div className="box">
            <input
              id={TEXT_ID}
              aria-label="Search for"
              aria-invalid={problem ? true : undefined}
              placeholder={state.regex ? 'Regular expression' : 'Text'}
              spellCheck={false}
              data-pane
              value={text}
              onChange={({ target }) => useSearch.setState({ text: target.value })}
              onKeyDown={searchOnEnter}
            />
            {SWITCHES.map(({ field, icon }) => (
              <IconButton
                key={field}
                label={`${SWITCH_KEYS[field].label} (${SWITCH_KEYS[field].keys})`}
                icon={icon}
                pressed={state[field]}
                onClick={() => flip(field)}
              />
            ))}
          </div>
          {run?.state === 'running' ? (
            <button type="button" onClick={stop}>
              Stop
            </button>
          ) : (
            <button
              type="button"
              className={isReplacing ? undefined : 'primary'}
              disabled={text === '' || !!problem}
              onClick={search}
            >
              Search
            </button>
          )}
        </div>
        {isReplacing && <ReplaceBar chosen={chosen} />}
        <input
          aria-label="File names"
          placeholder="File names, such as *.conf, *.log, !node_modules"
          spellCheck={false}
          value={names}
          onChange={({ target }) => useSearch.setState({ names: target.value })}
          onKeyDown={searchOnEnter}
        />
        <ScopeBar scope={scope} onChange={(changed) => change({ scope: changed })} />
        <HostProblems problems={run?.results.problems ?? []} error={problem ?? run?.error} />
      </div>
      {run ? (
        <>
          <div className="search-summary">
            <p role="status">{summaryOf(run, chosen)}</p>
            <IconButton label="Collapse or Expand All" icon={ChevronsDownUp} onClick={foldAll} />
            <IconButton label="Clear Results" icon={ListX} disabled={isWriting(state)} onClick={clear} />
          </div>
          <ResultTree run={run} />
        </>
      ) : (
        <p className="empty">
          Type what to look for, and press Enter. To search many hosts at once, add them above, or choose a filter pool.
        </p>
      )}
    </div>
  );
}
