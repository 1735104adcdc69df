import { ListX } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useMemo } from 'react';
import { problemsByFile } from '../../app/console/problem-rows';
import { grouped } from '../../app/text/printable';
import { call } from '../host/client';
import { attempt } from '../status/store';
import { focusById } from '../widgets/focus';
import { IconButton } from '../widgets/IconButton';
import { FILTER_ID, TREE_ID } from './gestures';
import { useConsole } from './store';

function onFilterKey({ key }: KeyboardEvent): void {
  if (key === 'Escape') useConsole.setState({ filter: '' });
  if (key === 'Escape' || key === 'Enter' || key === 'ArrowDown') focusById(TREE_ID);
}

export function ProblemsTools(): ReactNode {
  const filter = useConsole((state) => state.filter);
  return (
    <>
      <input
        id={FILTER_ID}
        aria-label="Filter problems"
        placeholder="Filter, such as main.c !warning"
        spellCheck={false}
        value={filter}
        onChange={(event) => useConsole.setState({ filter: event.target.value })}
        onKeyDown={onFilterKey}
      />
      <IconButton
        label="Clear Problems"
        icon={ListX}
        onClick={() => attempt('Clear', () => call('clearProblems', {}))}
      />
    </>
  );
}

export function ProblemsBadge(): ReactNode {
  const sets = useConsole((state) => state.sets);
  const count = useMemo(() => problemsByFile(sets).flatMap(({ children = [] }) => children).length, [sets]);
  return count > 0 && <span className="count">{grouped(count)}</span>;
}
