import type { Resource, ResourceAdapter } from '../../../app/api/types/resources';
import type { SubsystemConfiguration } from '../../../app/api/types/subsystems';
import { compileGenericName } from '../../../app/patterns/generic-name';
import { type HistoryEntry, historyIn, keyOf } from '../../commands/history';

function toResource(entry: HistoryEntry): Resource {
  const { command, folder, time } = entry;
  const attributes = { folder, time, variables: entry.variables.join(', ') };
  return { absoluteName: keyOf(entry), name: command, type: 'command', hasChildren: false, detail: folder, attributes };
}

const PROPERTIES: ResourceAdapter['properties'] = [
  { id: 'folder', label: 'Folder', column: true },
  { id: 'time', label: 'Last run', format: 'time', column: true },
  { id: 'variables', label: 'Variables' },
];

export function commandsConfiguration(dataFolder: string): SubsystemConfiguration {
  const history = historyIn(dataFolder);
  return {
    createSubsystem: ({ connection, publish }) => ({
      adapters: {
        command: {
          displayType: 'Command',
          icon: 'play',
          properties: PROPERTIES,
          async delete({ absoluteName }) {
            await history.remove(absoluteName, connection.id);
            publish({ kind: 'deleted', absoluteName });
          },
        },
      },
      async resolveFilterString(pattern) {
        const matches = compileGenericName(pattern.trim() || '*', false);
        return (await history.entries())
          .filter(({ command, connections }) => connections.includes(connection.id) && matches(command))
          .map(toResource);
      },
    }),
  };
}
