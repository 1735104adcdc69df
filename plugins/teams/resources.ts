import type { Resource, ResourceChange } from '../../app/api';
import { type Developer, developerKey, type Roster, type Team, teamKey } from './roster';
import type { Change } from './roster-file';

export function teamResource(team: Team): Resource {
  return {
    absoluteName: teamKey(team),
    name: team.name,
    type: 'team',
    hasChildren: team.developers.length > 0,
    attributes: { developers: team.developers.length },
  };
}

/** `under` is the team that they are listed for, which Remove from Team then suggests. */
export function developerResources(roster: Roster, developers: Developer[], under?: Team): Resource[] {
  const teamNames = new Map(developers.map(({ id }): [string, string[]] => [id, []]));
  for (const team of roster.teams) for (const id of team.developers) teamNames.get(id)?.push(team.name);
  return developers.map((developer) => {
    const { id, name, department, roles } = developer;
    const teams = teamNames.get(id) ?? [];
    return {
      absoluteName: developerKey(developer),
      name,
      type: 'developer',
      hasChildren: false,
      scope: under && teamKey(under),
      attributes: { id, department, roles: roles.join(', '), teams: teams.join(', '), onTeam: teams.length > 0 },
    };
  });
}

/** By absolute name. */
export function allResources(roster: Roster): Map<string, Resource> {
  const resources = [...roster.teams.map(teamResource), ...developerResources(roster, roster.developers)];
  return new Map(resources.map((resource) => [resource.absoluteName, resource]));
}

/** What is new or shows differently after a change. Who joins or leaves a team changes both them and the team. */
export function changesOf({ before, after }: Change): ResourceChange[] {
  const old = allResources(before);
  return [...allResources(after)]
    .filter(([absoluteName, resource]) => JSON.stringify(resource) !== JSON.stringify(old.get(absoluteName)))
    .map(([absoluteName]) => ({ kind: old.has(absoluteName) ? 'changed' : 'created', absoluteName }));
}
