// What the manifest's popupMenus and propertyPages name. Like another plug-in's, they have only the selection to go by.
import type { Action, ActionContext, FormValues, PropertyPage } from '../../app/api';
import { checkedIn, textIn } from '../shared/form-values';
import { refuseIf, textFault } from './names';
import { type Developer, findDeveloper, findTeam, membersOf, type Roster, STANDARD_ROLES, teamsOf } from './roster';
import { RosterFile } from './roster-file';

function fileOf({ files, selection }: ActionContext): RosterFile {
  return new RosterFile(files, selection[0]?.connection ?? '');
}

function selectedDeveloper(roster: Roster, { selection }: ActionContext): Developer {
  return findDeveloper(roster, selection[0]?.path ?? '');
}

async function changeDeveloper(context: ActionContext, edit: (developer: Developer) => void): Promise<void> {
  await fileOf(context).change((roster) => edit(selectedDeveloper(roster, context)));
  await context.refresh();
}

function listed(names: string[]): string {
  return names.join(', ') || 'None';
}

function newRoles(values: FormValues): string[] {
  const roles = textIn(values, 'newRoles').split(',');
  return roles.map((role) => role.trim()).filter(Boolean);
}

export const editRoles: Action = async (context) => {
  const roster = await fileOf(context).read(context.signal);
  const shown = selectedDeveloper(roster, context);
  const known = new Set([...STANDARD_ROLES, ...roster.developers.flatMap(({ roles }) => roles)]);
  const choices = [...known].map((role) => ({ value: role, label: role }));
  await context.ui.form({
    title: `Roles of ${shown.name}`,
    submitLabel: 'Save',
    fields: [
      { id: 'roles', type: 'checklist', label: 'Roles', choices, value: shown.roles },
      { id: 'newRoles', type: 'text', label: 'New roles', hint: 'Put commas between them.' },
    ],
    validate(values) {
      const faults = newRoles(values).map((role) => textFault('A role', role));
      return { errors: { newRoles: faults.find(Boolean) } };
    },
    // Only what the user changed is applied, so a role that someone else gave or took meanwhile stays so.
    submit: (values) =>
      changeDeveloper(context, (developer) => {
        const chosen = [...checkedIn(values, 'roles'), ...newRoles(values)];
        const kept = developer.roles.filter((role) => chosen.includes(role) || !shown.roles.includes(role));
        developer.roles = [...new Set([...kept, ...chosen.filter((role) => !shown.roles.includes(role))])];
      }),
  });
};

export const teamPage: PropertyPage = async (context) => {
  const roster = await fileOf(context).read(context.signal);
  const members = membersOf(roster, [findTeam(roster, context.selection[0]?.path ?? '')]);
  return {
    facts: members.map(({ name, roles }) => ({ label: name, value: roles.join(', ') || 'No roles' })),
    ...(members.length === 0 && { text: 'This team has no developers. Drag one onto it, or choose Add Developers.' }),
  };
};

export const developerPage: PropertyPage = async (context) => {
  const roster = await fileOf(context).read(context.signal);
  const shown = selectedDeveloper(roster, context);
  return {
    facts: [
      { label: 'Id', value: shown.id },
      { label: 'Teams', value: listed(teamsOf(roster, shown).map(({ name }) => name)) },
      { label: 'Roles', value: listed(shown.roles) },
    ],
    fields: [{ id: 'department', type: 'text', label: 'Department', value: shown.department }],
    apply: (values) =>
      changeDeveloper(context, (developer) => {
        developer.department = textIn(values, 'department');
        refuseIf(textFault('A department', developer.department));
      }),
  };
};
