import { Check, Circle, CircleAlert, CircleSlash, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Stage } from '../../app/runs/model';

const MARKS: Record<Stage['state'], ReactNode> = {
  waiting: <Circle aria-hidden />,
  running: <LoaderCircle className="spin" aria-hidden />,
  done: <Check className="run-good" aria-hidden />,
  failed: <CircleAlert className="run-bad" aria-hidden />,
  cancelled: <CircleSlash aria-hidden />,
};

export function Stages({ stages }: { stages: Stage[] }): ReactNode {
  if (stages.length === 0) return null;
  return (
    <ol className="run-stages" aria-label="Steps">
      {stages.map(({ title, state }) => {
        const label = `${title}: ${state === 'waiting' ? 'not started' : state}`;
        return (
          <li key={title} data-state={state} aria-label={label} title={label}>
            {MARKS[state]}
            {title}
          </li>
        );
      })}
    </ol>
  );
}
