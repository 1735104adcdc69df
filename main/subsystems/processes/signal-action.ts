import type { AdapterAction, ConnectorService, Fact, Form, Resource, SubsystemContext } from '../../../app/api';
import { YonderError } from '../../../app/errors';
import { textOf } from '../../../app/forms/values';
import { counted, printable } from '../../../app/text/printable';
import type { RunScript } from './script';
import { SIGNALS, sendSignal } from './signal';

const MOST_NAMED = 8;
const LONGEST_COMMAND = 200;

const titleOf = ({ name, absoluteName }: Resource): string => `${printable(name)} (${absoluteName})`;

function describe(resources: Resource[]): string {
  const [first] = resources;
  return first && resources.length === 1 ? titleOf(first) : counted(resources.length, 'process', 'processes');
}

function factOf({ absoluteName, name, attributes: { command, user } = {} }: Resource): Fact {
  const line = String(command || name);
  const shown = line.length > LONGEST_COMMAND ? `${line.slice(0, LONGEST_COMMAND)}…` : line;
  return { label: `PID ${absoluteName}${user ? `, user ${printable(String(user))}` : ''}`, value: printable(shown) };
}

function signalForm(resources: Resource[], where: string): Form {
  const facts = resources.slice(0, MOST_NAMED).map(factOf);
  if (resources.length > MOST_NAMED) facts.push({ label: 'And', value: `${resources.length - MOST_NAMED} more` });
  const choices = Object.entries(SIGNALS).map(([value, effect]) => ({ value, label: `${value}: ${effect}` }));
  return {
    title: 'Send Signal',
    message: `Send a signal to ${describe(resources)} on ${where}?`,
    facts,
    fields: [{ id: 'signal', type: 'choice', label: 'Signal', choices }],
    submitLabel: 'Send',
    danger: true,
  };
}

export function signalAction(run: RunScript, context: SubsystemContext<ConnectorService>): AdapterAction {
  return {
    id: 'yonder.sendSignal',
    label: 'Send Signal…',
    tooltip: 'End, pause or signal the process. It asks first.',
    icon: 'stop',
    enablesFor: '+',
    menubarPath: 'group.change',
    async run(selected, { ui, signal }) {
      // The tree may show one process in several places.
      const resources = [...new Map(selected.map((resource) => [resource.absoluteName, resource])).values()];
      const where = printable(context.connection.name);
      const values = await ui.form(signalForm(resources, where), { signal });
      if (!values) return;
      const name = textOf(values, 'signal');
      const targets = resources.map(({ absoluteName: pid, scope: stamp = '' }) => ({ pid, stamp }));
      const problems = await sendSignal(run, name, targets, signal);
      for (const { absoluteName } of resources) context.publish({ kind: 'changed', absoluteName });
      const sent = resources.filter((_, index) => problems[index] === undefined);
      const failures = resources.flatMap((resource, index) =>
        problems[index] === undefined ? [] : `${titleOf(resource)}: ${problems[index]}`,
      );
      if (sent.length > 0) await ui.message(`Sent ${name} to ${describe(sent)} on ${where}.`);
      if (failures.length === 0) return;
      const more = failures.length > MOST_NAMED ? `; nor to ${failures.length - MOST_NAMED} more` : '';
      throw new YonderError(
        'failed',
        `${name} was not sent to ${failures.slice(0, MOST_NAMED).join('; nor to ')}${more}.`,
      );
    },
  };
}
