import type { BuiltinPlugin } from '../../plugins/builtin';

const COMMANDS = {
  name: 'Commands',
  description: 'Runs commands on the host, and lists those that were run.',
  class: 'Commands',
  category: 'commands',
  filterFamily: 'commands',
  priority: 200,
  icon: 'terminal',
  filterTypes: [{ id: 'command', name: 'Command Filter' }],
  defaultFilters: [{ name: 'History', strings: ['*'] }],
};

const manifest = {
  id: 'yonder.shells',
  name: 'Commands Subsystem',
  description: 'The commands that were run on this machine, and on hosts over SSH.',
  subsystemConfigurations: [
    { ...COMMANDS, id: 'local.shells', systemTypeIds: 'local' },
    { ...COMMANDS, id: 'ssh.shells', systemTypeIds: 'linux,unix,windows,ssh' },
  ],
};

export function commandsSubsystemPlugin(dataFolder: string): BuiltinPlugin {
  return {
    manifest,
    load: async () => ({ Commands: (await import('./subsystem')).commandsConfiguration(dataFolder) }),
  };
}
