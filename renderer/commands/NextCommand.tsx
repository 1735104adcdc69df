import { ChevronRight } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useState } from 'react';
import { counted, printable } from '../../app/text/printable';
import { call } from '../host/client';
import { request } from '../views/Page';
import type { Run } from './store';

/** Runs another command where `run` ran, and with its variables. */
export function NextCommand({ run: { id, jobs } }: { run: Run }): ReactNode {
  const [history, setHistory] = useState<string[]>([]);
  // At -1 stands the draft, which a walk through the history leaves alone.
  const [{ draft, at }, setPlace] = useState({ draft: '', at: -1 });
  const text = history[at] ?? draft;
  useEffect(() => void call('commandHistory', {}).then(setHistory, () => {}), [id]);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Enter' && text.trim() !== '') {
      request('Run Command', 'repeatRun', { run: id, command: text });
      setPlace({ draft: '', at: -1 });
    } else if (event.key === 'ArrowUp') setPlace({ draft, at: Math.min(at + 1, history.length - 1) });
    else if (event.key === 'ArrowDown') setPlace({ draft, at: Math.max(at - 1, -1) });
    else return;
    event.preventDefault();
  };
  const where = jobs.length === 1 ? printable(jobs[0]?.label ?? '') : `all ${counted(jobs.length, 'host')}`;
  return (
    <div className="box run-next">
      <ChevronRight aria-hidden />
      <input
        aria-label="Next command"
        placeholder={`Run another command on ${where}`}
        spellCheck={false}
        value={text}
        onChange={(event) => setPlace({ draft: event.target.value, at: -1 })}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
