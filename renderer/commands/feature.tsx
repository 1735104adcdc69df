import { lazy, type ReactNode } from 'react';
import { hasEnded } from '../../app/runs/model';
import type { Feature } from '../feature';
import { onEvent } from '../host/client';
import { togglePanel } from '../panel/store';
import { COMMANDS_PANEL, followRun, useRuns } from './store';

const CommandsPane = lazy(() => import('./CommandsPane'));

function Badge(): ReactNode {
  const count = useRuns(({ runs }) => runs.filter(({ jobs }) => !jobs.every(hasEnded)).length);
  return count > 0 && <span className="count">{count}</span>;
}

export const commandsFeature: Feature = {
  actions: { 'yonder.openCommands': () => togglePanel(COMMANDS_PANEL) },
  panel: { id: COMMANDS_PANEL, title: 'Commands', view: <CommandsPane />, badge: <Badge /> },
  start: () => onEvent('runStarted', followRun),
};
