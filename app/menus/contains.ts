// The one object state that only a folder's host can answer.
import type { Attribute } from './batch';
import { splitList } from './lists';
import type { Subject } from './model';
import { compileObjectState, type Test } from './object-states';

export const isContains = (name: string): boolean => name.toLowerCase() === 'contains';

export const isFolder = ({ typeCategory, resource }: Subject): boolean =>
  typeCategory === 'files' && resource?.type === 'folder';

/** Whether the object has one of the listed paths. Undefined for a folder whose host has not said. */
export function containsAny(list: string, subject: Subject): boolean | undefined {
  if (!isFolder(subject)) return false;
  const answers = splitList(list).map((path) => subject.contains?.[path]);
  return answers.includes(true) || (answers.every((answer) => answer === false) ? false : undefined);
}

/** `ifUnknown` stands for an answer that is missing. Objects that are not files may supply a state of this name. */
export function compileContains(list: string, ifUnknown: boolean): Test {
  const supplied = compileObjectState('contains', list);
  const attribute: Attribute = {
    label: 'contains',
    read: (subject) => isFolder(subject) && ((subject.contains && containsAny(list, subject)) ?? ifUnknown),
  };
  return (batch) => batch.column(attribute).equalTo('true') | supplied(batch);
}
