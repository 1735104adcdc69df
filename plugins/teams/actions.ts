import { randomUUID } from 'node:crypto';
import type { AdapterAction, ChecklistField, Feedback, FormValues } from '../../app/api';
import { checkedIn, choicesOf, textIn } from '../shared/form-values';
import { quote } from '../shared/refusal';
import { nameFault, refuseIf, textFault } from './names';
import { developerKey, findDeveloper, findTeam, join, leave, type Roster, type Team, teamKey, teamsOf } from './roster';
import type { Teams } from './teams';

const NEW_MENU = 'menu.new/additions';
const FIRST_DEVELOPER_ID = 1001;

function teamsField(offered: Team[], value: string[]): ChecklistField {
  return { id: 'teams', type: 'checklist', label: 'Teams', choices: choicesOf(offered, teamKey), value };
}

function needsOne(id: string, sentence: string): (values: FormValues) => Feedback {
  return (values) => ({ errors: { [id]: checkedIn(values, id).length === 0 ? sentence : undefined } });
}

export function newTeam(teams: Teams): AdapterAction {
  return {
    id: 'teams.newTeam',
    label: 'Team…',
    tooltip: 'Add a team to the roster',
    icon: 'users',
    menubarPath: NEW_MENU,
    enablesFor: '1',
    async run(_resources, { ui, signal }): Promise<void> {
      const shown = await teams.read(signal);
      await ui.form({
        title: 'New Team',
        submitLabel: 'Create',
        fields: [{ id: 'name', type: 'text', label: 'Name', required: true }],
        validate(values): Feedback {
          const name = textIn(values, 'name');
          return { errors: { name: nameFault('team', name) ?? teams.names.clash('team', name, shown.teams) } };
        },
        async submit(values, options): Promise<void> {
          const name = textIn(values, 'name');
          await teams.change((roster) => {
            teams.names.claim('team', name, roster.teams);
            roster.teams.push({ id: randomUUID(), name, developers: [] });
          }, options.signal);
        },
      });
    },
  };
}

function nextId({ developers }: Roster): string {
  const numbers = developers.map(({ id }) => Number(id)).filter(Number.isSafeInteger);
  return String(numbers.reduce((next, number) => Math.max(next, number + 1), FIRST_DEVELOPER_ID));
}

function idFault(id: string, { developers }: Roster): string | undefined {
  const owner = developers.find((developer) => developer.id === id);
  if (owner) return `${quote(owner.name)} already has this id.`;
  return id === '' ? 'Enter an id.' : textFault('An id', id);
}

/** The developer starts on the selected teams. */
export function newDeveloper(teams: Teams): AdapterAction {
  function faults(values: FormValues, roster: Roster): Record<string, string | undefined> {
    const name = textIn(values, 'name');
    return {
      name: nameFault('developer', name) ?? teams.names.clash('developer', name, roster.developers),
      id: idFault(textIn(values, 'id'), roster),
      department: textFault('A department', textIn(values, 'department')),
    };
  }
  function add(values: FormValues, roster: Roster): void {
    refuseIf(Object.values(faults(values, roster)).find(Boolean));
    const [id, name, department] = [textIn(values, 'id'), textIn(values, 'name'), textIn(values, 'department')];
    const developer = { id, name, department, roles: [] };
    roster.developers.push(developer);
    for (const key of checkedIn(values, 'teams')) join(findTeam(roster, key), [developer]);
  }
  return {
    id: 'teams.newDeveloper',
    label: 'Developer…',
    tooltip: 'Add a developer to the roster',
    icon: 'user',
    menubarPath: NEW_MENU,
    enablesFor: '1',
    async run(resources, { ui, signal }): Promise<void> {
      const shown = await teams.read(signal);
      const suggestions = [...new Set(shown.developers.map(({ department }) => department))].filter(Boolean);
      const selected = resources.map(({ absoluteName }) => absoluteName);
      await ui.form({
        title: 'New Developer',
        submitLabel: 'Create',
        fields: [
          { id: 'name', type: 'text', label: 'Name', required: true },
          { id: 'id', type: 'text', label: 'Id', required: true, value: nextId(shown), half: true },
          { id: 'department', type: 'text', label: 'Department', suggestions, half: true },
          teamsField(shown.teams, selected),
        ],
        validate: (values) => ({ errors: faults(values, shown) }),
        submit: async (values, options) => void (await teams.change((roster) => add(values, roster), options.signal)),
      });
    },
  };
}

/** Does by keyboard what dragging does, and reaches those who are on no team. */
export function addDevelopers(teams: Teams): AdapterAction {
  return {
    id: 'teams.addDevelopers',
    label: 'Add Developers…',
    tooltip: 'Add developers of the roster to this team',
    icon: 'plus',
    menubarPath: 'group.change',
    enablesFor: '1',
    async run([resource], { ui, signal }): Promise<void> {
      const shown = await teams.read(signal);
      const team = findTeam(shown, resource?.absoluteName ?? '');
      const others = shown.developers.filter(({ id }) => !team.developers.includes(id));
      if (others.length === 0) return ui.message(`Every developer is already on ${quote(team.name)}.`);
      await ui.form({
        title: `Add Developers to ${team.name}`,
        submitLabel: 'Add',
        fields: [
          { id: 'developers', type: 'checklist', label: 'Developers', choices: choicesOf(others, developerKey) },
        ],
        validate: needsOne('developers', 'Choose a developer.'),
        async submit(values, options): Promise<void> {
          await teams.change((roster) => {
            const chosen = checkedIn(values, 'developers').map((key) => findDeveloper(roster, key));
            join(findTeam(roster, teamKey(team)), chosen);
          }, options.signal);
        },
      });
    },
  };
}

/** Asks only if the developers are on more than one team. */
export function removeFromTeam(teams: Teams): AdapterAction {
  return {
    id: 'teams.removeFromTeam',
    label: 'Remove from Team',
    tooltip: 'Take the developer off a team, and keep them in the roster',
    menubarPath: 'group.change',
    enablesFor: '+',
    enabledWhen: { onTeam: true },
    async run(resources, { ui, signal }): Promise<void> {
      async function remove(teamKeys: string[], cancel: AbortSignal): Promise<void> {
        await teams.change((roster) => {
          const developers = resources.map(({ absoluteName }) => findDeveloper(roster, absoluteName));
          for (const key of teamKeys) leave(findTeam(roster, key), developers);
        }, cancel);
      }
      const shown = await teams.read(signal);
      const theirs = new Set(
        resources.flatMap(({ absoluteName }) => teamsOf(shown, findDeveloper(shown, absoluteName))),
      );
      const keys = [...theirs].map(teamKey);
      const listedUnder = [...new Set(resources.flatMap(({ scope }) => scope ?? []))];
      if (keys.length <= 1 && listedUnder.every((key) => keys.includes(key))) return remove(keys, signal);
      const suggested = keys.filter((key) => listedUnder.includes(key));
      await ui.form({
        title: 'Remove from Team',
        message: `Take ${resources.map(({ name }) => name).join(', ')} off these teams:`,
        submitLabel: 'Remove',
        fields: [teamsField([...theirs], suggested)],
        validate: needsOne('teams', 'Choose a team.'),
        submit: (values, options) => remove(checkedIn(values, 'teams'), options.signal),
      });
    },
  };
}
