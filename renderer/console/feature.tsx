import { createRoot } from 'react-dom/client';
import type { Feature } from '../feature';
import { stepProblem, toggleProblems } from './gestures';
import { LinkPicker } from './LinkPicker';
import { ProblemsPane } from './ProblemsPane';
import { ProblemsBadge } from './ProblemsTools';
import { PROBLEMS_PANEL, watchOutput } from './store';

export const consoleFeature: Feature = {
  actions: {
    'yonder.openProblems': toggleProblems,
    'yonder.nextProblem': () => stepProblem(1),
    'yonder.previousProblem': () => stepProblem(-1),
  },
  panel: {
    id: PROBLEMS_PANEL,
    title: 'Problems',
    view: <ProblemsPane />,
    badge: <ProblemsBadge />,
  },
  start() {
    watchOutput();
    createRoot(document.body.appendChild(document.createElement('div'))).render(<LinkPicker />);
  },
};
