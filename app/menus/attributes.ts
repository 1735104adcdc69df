import type { AttributeValue, Resource } from '../api/types/resources';
import type { Attribute, Batch } from './batch';
import type { Subject } from './model';

export const NAME: Attribute = { label: 'name', read: (subject) => subject.name, ignoresCase: 'as-host' };
export const KIND: Attribute = { label: 'kind', read: (subject) => subject.kind };
export const TYPE_CATEGORY: Attribute = { label: 'type category', read: (subject) => subject.typeCategory };
export const CONFIGURATION_ID: Attribute = {
  label: 'subsystem configuration',
  read: (subject) => subject.context.configuration?.id,
};
export const CONFIGURATION_CATEGORY: Attribute = {
  label: 'subsystem category',
  read: (subject) => subject.context.configuration?.category,
};
export const SYSTEM_TYPE_ID: Attribute = {
  label: 'system type',
  read: (subject) => subject.context.systemType.id,
  ignoresCase: 'always',
};
export const SYSTEM_TYPE_NAME: Attribute = {
  label: 'system type',
  read: (subject) => subject.context.systemType.name,
  ignoresCase: 'always',
};

const CATEGORY_ALIASES = new Map([
  ['commands', 'shells'],
  ['shells', 'commands'],
  ['processes', 'jobs'],
  ['jobs', 'processes'],
]);

/** The other name that a category answers to, or else its own. */
export function categoryAlias(category: string): string {
  return CATEGORY_ALIASES.get(category) ?? category;
}

function ownValue(values: Resource['attributes'], spellings: readonly string[]): AttributeValue | undefined {
  for (const key of spellings) if (values && Object.hasOwn(values, key)) return values[key];
  return undefined;
}

/** A state that the object's subsystem supplies. `name` is in lower case. */
export function suppliedState(name: string, subject: Subject, batch: Batch): AttributeValue | undefined {
  const spellings = batch.spellingsOf(name);
  return spellings && (ownValue(subject.states, spellings) ?? ownValue(subject.resource?.attributes, spellings));
}
