import { ArrowDown, ArrowUp, CaseSensitive, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { useLooks } from '../settings/looks';
import { IconButton } from '../widgets/IconButton';
import type { Shell } from './shell';

function decorations() {
  const matchBackground = useLooks.getState().isDark ? '#5c4a14' : '#ffe9a8';
  const mark = '#c98a10';
  return { matchBackground, activeMatchBorder: mark, matchOverviewRuler: mark, activeMatchColorOverviewRuler: mark };
}

export function FindBar({ shell }: { shell: Shell }): ReactNode {
  const { search, xterm } = shell.screen;
  const [text, setText] = useState(() => xterm.getSelection().split('\n')[0] ?? '');
  const [caseSensitive, setCaseSensitive] = useState(false);
  const [{ resultIndex, resultCount }, setResults] = useState({ resultIndex: -1, resultCount: 0 });
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    field.current?.focus();
    field.current?.select();
    const listener = search.onDidChangeResults(setResults);
    return () => listener.dispose();
  }, [search]);
  useEffect(() => {
    // The newest output is what people look for, so the search goes up.
    search.findPrevious(text, { caseSensitive, decorations: decorations() });
    return () => search.clearDecorations();
  }, [search, text, caseSensitive]);

  const find = (way: 'findNext' | 'findPrevious') => () =>
    search[way](text, { caseSensitive, decorations: decorations() });
  const close = (): void => {
    shell.use.setState({ isFinding: false });
    shell.screen.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') find(event.shiftKey ? 'findNext' : 'findPrevious')();
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
  };
  const count = resultIndex < 0 ? `${resultCount}+` : `${resultIndex + 1} of ${resultCount}`;
  return (
    <div className="terminal-find">
      <input
        ref={field}
        aria-label="Find in the terminal"
        placeholder="Find"
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={onKeyDown}
      />
      <output>{text && (resultCount === 0 ? 'No results' : count)}</output>
      <IconButton
        label="Match Case"
        icon={CaseSensitive}
        pressed={caseSensitive}
        onClick={() => setCaseSensitive(!caseSensitive)}
      />
      <IconButton label="Match Above" icon={ArrowUp} onClick={find('findPrevious')} />
      <IconButton label="Match Below" icon={ArrowDown} onClick={find('findNext')} />
      <IconButton label="Close Find" icon={X} onClick={close} />
    </div>
  );
}
