import type { Subsystem, SubsystemConfiguration } from '../../app/api';
import { newDeveloper, newTeam } from './actions';
import { developerAdapter, teamAdapter } from './adapters';
import { type TeamsService, teamsServiceManager } from './connector';
import { FILTER_PANES, resolveFilter } from './filters';
import { Teams } from './teams';

export { developerPage, editRoles, teamPage } from './contributions';

export const TeamsConfiguration: SubsystemConfiguration<TeamsService> = {
  connectorServiceManager: teamsServiceManager,
  createSubsystem(context): Subsystem {
    const teams = new Teams(context);
    return {
      adapters: { team: teamAdapter(teams), developer: developerAdapter(teams) },
      resolveFilterString: async (filterString, { signal, type }) =>
        resolveFilter(await teams.read(signal), teams.names, filterString, type),
      filterPanes: FILTER_PANES,
      actions: [newTeam(teams), newDeveloper(teams)],
    };
  },
};
