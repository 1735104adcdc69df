import type { ConnectorService, Subsystem, SubsystemContext } from '../../../app/api';
import { YonderError } from '../../../app/errors';
import { compileProcessFilter, parseProcessFilter } from './filter';
import { isState } from './model';
import { PROCESS_PANE, unknownState } from './pane';
import { ProcessReader } from './reader';
import { isChild, PROPERTIES, toResources } from './resources';
import { scriptRunner } from './script';
import { signalAction } from './signal-action';

export function createSubsystem(context: SubsystemContext<ConnectorService>): Subsystem {
  const run = scriptRunner(context.service, context.connection);
  const reader = new ProcessReader(run);
  return {
    adapters: {
      process: {
        displayType: 'Process',
        icon: 'cpu',
        properties: PROPERTIES,
        refreshSeconds: 2,
        actions: [signalAction(run, context)],
        async children({ absoluteName, scope }, { signal }) {
          const { processes } = await reader.read(signal);
          const parent = processes.find(({ pid, stamp }) => `${pid}` === absoluteName && stamp === scope);
          if (!parent) throw new YonderError('not-found', 'This process has ended.');
          const children = processes.filter((process) => process.ppid === parent.pid && isChild(process));
          return toResources(children, processes);
        },
      },
    },
    filterPanes: { default: PROCESS_PANE },
    async *resolveFilterString(filterString, { signal }) {
      const filter = parseProcessFilter(filterString);
      yield* filter.states.filter((code) => !isState(code)).map(unknownState);
      const { processes, me } = await reader.read(signal);
      yield toResources(processes.filter(compileProcessFilter(filter, me)), processes);
    },
  };
}
