import type { BuiltinPlugin } from '../../plugins/builtin';

const PROCESSES = {
  name: 'Processes',
  description: 'What runs on the host.',
  class: 'Processes',
  category: 'processes',
  filterFamily: 'processes',
  priority: 300,
  icon: 'cpu',
  defaultFilters: [
    { name: 'All Processes', strings: ['*|*|*| |*|*|0|-1'] },
    { name: 'My Processes', strings: ['*|${user.id}|*| |*|*|0|-1'], icon: 'user' },
  ],
};

const manifest = {
  id: 'yonder.processes',
  name: 'Processes',
  version: '1.0.0',
  description: 'The processes of this machine, and of hosts over SSH.',
  subsystemConfigurations: [
    // Windows has neither /proc nor ps.
    ...(process.platform === 'win32' ? [] : [{ ...PROCESSES, id: 'local.processes', systemTypeIds: 'local' }]),
    { ...PROCESSES, id: 'ssh.processes', systemTypeIds: 'linux,unix,ssh' },
  ],
};

export const processesPlugin: BuiltinPlugin = {
  manifest,
  load: async () => ({ Processes: { createSubsystem: (await import('./subsystem')).createSubsystem } }),
};
