import type { FilterPane, Resource } from '../../app/api';
import { textIn } from '../shared/form-values';
import { quote, refusal } from '../shared/refusal';
import type { Names } from './names';
import { developerResources, teamResource } from './resources';
import { membersOf, type Roster } from './roster';

const WILDCARDS = '* is any text, and ? is one character.';

function splitDeveloperFilter(filterString: string): { team: string; developer: string } {
  const slash = filterString.indexOf('/');
  if (slash < 0) {
    throw refusal('invalid', `${quote(filterString)} is not a developer filter. Write TEAM/DEVELOPER, as in Team 1/*.`);
  }
  return { team: filterString.slice(0, slash).trim(), developer: filterString.slice(slash + 1).trim() || '*' };
}

/** A string with a slash lists developers, whatever the type of its filter. */
export function resolveFilter(roster: Roster, names: Names, filterString: string, type: string): Resource[] {
  if (type !== 'developer' && !filterString.includes('/')) {
    return names.matching(filterString.trim(), roster.teams).map(teamResource);
  }
  const { team, developer } = splitDeveloperFilter(filterString);
  const teams = team === '' ? [] : names.matching(team, roster.teams);
  const candidates = team === '' ? roster.developers : membersOf(roster, teams);
  return developerResources(roster, names.matching(developer, candidates), teams.length === 1 ? teams[0] : undefined);
}

function teamPattern(text: string): string {
  if (text.trim() === '') throw refusal('invalid', 'Enter the name of a team, or * for all teams.');
  if (text.includes('/')) throw refusal('invalid', "A team's name can't hold /. TEAM/DEVELOPER is a developer filter.");
  return text.trim();
}

export const FILTER_PANES: Record<string, FilterPane> = {
  team: {
    fields: [{ id: 'team', type: 'text', label: 'Team name', value: '*', required: true, hint: WILDCARDS }],
    parse: (filterString) => ({ team: teamPattern(filterString) }),
    print: (values) => teamPattern(textIn(values, 'team')),
  },
  developer: {
    fields: [
      { id: 'team', type: 'text', label: 'Team name', value: '*', hint: 'Leave it empty for every developer.' },
      { id: 'developer', type: 'text', label: 'Developer name', value: '*', hint: WILDCARDS },
    ],
    parse: splitDeveloperFilter,
    print(values): string {
      const team = textIn(values, 'team');
      if (team.includes('/')) throw refusal('invalid', "A team's name can't hold /.");
      return `${team}/${textIn(values, 'developer') || '*'}`;
    },
  },
};
