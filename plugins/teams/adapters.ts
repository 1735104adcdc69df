import type { AdapterContext, Resource, ResourceAdapter } from '../../app/api';
import { addDevelopers, newDeveloper, removeFromTeam } from './actions';
import { type Kind, nameFault } from './names';
import { allResources, developerResources } from './resources';
import { findDeveloper, findTeam, join, leave, membersOf, type Roster } from './roster';
import type { Teams } from './teams';

/** Renaming is alike for both kinds. A developer can join any team, so their name is unique in the whole roster. */
function naming(teams: Teams, kind: Kind): Pick<ResourceAdapter, 'validateName' | 'namesInUse' | 'rename'> {
  const find = kind === 'team' ? findTeam : findDeveloper;
  function others(roster: Roster, { absoluteName }: Resource): { name: string }[] {
    const self = find(roster, absoluteName);
    return (kind === 'team' ? roster.teams : roster.developers).filter((other) => other !== self);
  }
  return {
    validateName: (name) => nameFault(kind, name),
    namesInUse: async (resource, { signal }) => others(await teams.read(signal), resource).map(({ name }) => name),
    async rename(resource, newName, { signal }): Promise<Resource> {
      const rename = (roster: Roster): void => {
        teams.names.claim(kind, newName, others(roster, resource));
        find(roster, resource.absoluteName).name = newName;
      };
      const after = await teams.change(rename, signal, resource.absoluteName);
      return allResources(after).get(resource.absoluteName) ?? resource;
    },
  };
}

export function teamAdapter(teams: Teams): ResourceAdapter {
  return {
    displayType: 'Team',
    icon: 'users',
    properties: [{ id: 'developers', label: 'Developers', format: 'number', column: true }],
    async children({ absoluteName }: Resource, { signal }: AdapterContext): Promise<Resource[]> {
      const roster = await teams.read(signal);
      const team = findTeam(roster, absoluteName);
      return developerResources(roster, membersOf(roster, [team]), team);
    },
    ...naming(teams, 'team'),
    async delete({ absoluteName }, { signal }): Promise<void> {
      await teams.change((roster) => {
        roster.teams.splice(roster.teams.indexOf(findTeam(roster, absoluteName)), 1);
      }, signal);
    },
    toFilterString: ({ name }) => `${name.replaceAll('*', '%ast.').replaceAll('/', '?')}/*`,
    accepts: ['developer'],
    async drop(target, dropped, { signal }): Promise<void> {
      await teams.change((roster) => {
        const developers = dropped.map(({ absoluteName }) => findDeveloper(roster, absoluteName));
        join(findTeam(roster, target.absoluteName), developers);
      }, signal);
    },
    actions: [newDeveloper(teams), addDevelopers(teams)],
  };
}

export function developerAdapter(teams: Teams): ResourceAdapter {
  return {
    displayType: 'Developer',
    icon: 'user',
    properties: [
      { id: 'id', label: 'Id', column: true },
      { id: 'department', label: 'Department', column: true },
      { id: 'roles', label: 'Roles', column: true },
      { id: 'teams', label: 'Teams', column: true },
    ],
    ...naming(teams, 'developer'),
    async delete({ absoluteName }, { signal }): Promise<void> {
      await teams.change((roster) => {
        const developer = findDeveloper(roster, absoluteName);
        roster.developers.splice(roster.developers.indexOf(developer), 1);
        for (const team of roster.teams) leave(team, [developer]);
      }, signal);
    },
    deleteWarning: 'A deleted developer leaves the roster, and so every team.',
    canDrag: true,
    actions: [removeFromTeam(teams)],
  };
}
