import { refusal } from '../shared/refusal';

export const ROSTER_VERSION = 1;

export interface Developer {
  id: string;
  name: string;
  department: string;
  roles: string[];
}

export interface Team {
  id: string;
  name: string;
  /** The ids of its developers. */
  developers: string[];
}

export interface Roster {
  version: number;
  teams: Team[];
  developers: Developer[];
}

export const STANDARD_ROLES = ['Programmer', 'Reviewer', 'Tester', 'Release manager'];

const SAMPLE_DEPARTMENTS = ['Platform', 'Tools'];
const SAMPLE_TEAMS = [
  [1, 2, 3],
  [3, 4, 5],
  [5, 6],
  [1, 7, 8],
];

export function sampleRoster(): Roster {
  const idOf = (number: number): string => String(1000 + number);
  return {
    version: ROSTER_VERSION,
    teams: SAMPLE_TEAMS.map((members, index) => ({
      id: String(index + 1),
      name: `Team ${index + 1}`,
      developers: members.map(idOf),
    })),
    developers: [...new Set(SAMPLE_TEAMS.flat())].map((number, index) => ({
      id: idOf(number),
      name: `Developer ${number}`,
      department: SAMPLE_DEPARTMENTS[index % SAMPLE_DEPARTMENTS.length] ?? '',
      roles: STANDARD_ROLES.slice(0, 1 + (index % 3)),
    })),
  };
}

export function membersOf(roster: Roster, teams: Team[]): Developer[] {
  const ids = new Set(teams.flatMap((team) => team.developers));
  return roster.developers.filter(({ id }) => ids.has(id));
}

export function teamsOf(roster: Roster, developer: Developer): Team[] {
  return roster.teams.filter((team) => team.developers.includes(developer.id));
}

export function join(team: Team, developers: Developer[]): void {
  team.developers = [...new Set([...team.developers, ...developers.map(({ id }) => id)])];
}

export function leave(team: Team, developers: Developer[]): void {
  team.developers = team.developers.filter((id) => !developers.some((developer) => developer.id === id));
}

export const teamKey = ({ id }: Team): string => `team:${id}`;
export const developerKey = ({ id }: Developer): string => `developer:${id}`;

function found<T>(item: T | undefined, noun: string): T {
  if (!item) throw refusal('not-found', `That ${noun} is no longer in the roster. Refresh to see who is.`);
  return item;
}

export function findTeam({ teams }: Roster, absoluteName: string): Team {
  const team = teams.find((candidate) => teamKey(candidate) === absoluteName);
  return found(team, 'team');
}

export function findDeveloper({ developers }: Roster, absoluteName: string): Developer {
  const developer = developers.find((candidate) => developerKey(candidate) === absoluteName);
  return found(developer, 'developer');
}
