import { compileGenericName, foldCase } from '../patterns/generic-name';
import { quoted } from '../text/printable';
import {
  CONFIGURATION_CATEGORY,
  CONFIGURATION_ID,
  categoryAlias,
  KIND,
  NAME,
  SYSTEM_TYPE_ID,
  SYSTEM_TYPE_NAME,
  TYPE_CATEGORY,
} from './attributes';
import type { Attribute, Batch } from './batch';
import { UNKNOWN_CHARACTER } from './column';
import { compileExpression } from './expressions';
import { splitList } from './lists';
import type { Expression, Scope } from './model';
import { decidingFacts, describeExpression, describeValue } from './reasons';
import { shortSystemTypeId } from './system-types';

/** A condition that every selected object must meet. */
export interface Rule {
  /** The attribute or element that states it. */
  name: string;
  holds(batch: Batch): boolean;
  /** Why not, given a batch of one object that fails it. */
  reason(batch: Batch): string;
}

const TYPE: Attribute = { label: 'type', read: (subject) => subject.resource?.type };
const SUBTYPE: Attribute = { label: 'subtype', read: (subject) => subject.resource?.subtype };
const SUBSUBTYPE: Attribute = { label: 'sub-subtype', read: (subject) => subject.resource?.subsubtype };

function anyGenericName(patterns: string[]): (value: string) => boolean {
  const matchers = patterns.map((pattern) => compileGenericName(pattern, true));
  return (value) => matchers.some((matches) => matches(value));
}

function valueRule(name: string, text: string, attribute: Attribute, holds: Rule['holds']): Rule {
  const key = `${name}=${text}`;
  return {
    name,
    holds(batch): boolean {
      if (batch.subjects.length <= 1) return batch.subjects.length === 0 || holds(batch);
      let verdict = batch.verdicts.get(key);
      if (verdict === undefined) {
        verdict = holds(batch);
        batch.verdicts.set(key, verdict);
      }
      return verdict;
    },
    reason: (batch) => `${name} is ${quoted(text)}, but ${describeValue(attribute, batch)}.`,
  };
}

function listRule(name: string, text: string, attribute: Attribute): Rule {
  const matches = anyGenericName(splitList(text));
  const isCategory = attribute === TYPE_CATEGORY || attribute === CONFIGURATION_CATEGORY;
  const test = isCategory ? (value: string): boolean => matches(value) || matches(categoryAlias(value)) : matches;
  return valueRule(name, text, attribute, (batch) => batch.column(attribute).every(test));
}

function nameRule(pattern: string): Rule {
  // A column holds its names already folded.
  const exact = compileGenericName(pattern, true);
  const folded = compileGenericName(foldCase(pattern), true);
  const possible = !pattern.includes(UNKNOWN_CHARACTER);
  return valueRule(
    'namefilter',
    pattern,
    NAME,
    (batch) => possible && batch.column(NAME).everyFits(batch.caseSensitive ? exact : folded),
  );
}

function systemTypesRule(text: string): Rule {
  const matches = anyGenericName(splitList(text).flatMap((item) => [item, shortSystemTypeId(item)].map(foldCase)));
  return valueRule(
    'systemTypes',
    text,
    SYSTEM_TYPE_NAME,
    (batch) =>
      (batch.column(SYSTEM_TYPE_ID).where(matches) | batch.column(SYSTEM_TYPE_NAME).where(matches)) === batch.all,
  );
}

function kindRule({ kinds, objectClass = kinds.join(',') }: Scope): Rule {
  const fits = (kind: string): boolean => (kinds as string[]).includes(kind);
  return {
    name: 'objectClass',
    holds: (batch) => batch.subjects.length > 0 && batch.column(KIND).every(fits),
    reason: (batch) =>
      `objectClass is ${quoted(objectClass)}, but ${kinds.length === 0 ? 'Yonder has no such objects' : describeValue(KIND, batch)}.`,
  };
}

export function expressionRule(name: string, expression: Expression): Rule {
  const test = compileExpression(expression);
  return {
    name,
    holds: (batch) => test(batch) === batch.all,
    reason: (batch) =>
      `${name} needs ${describeExpression(expression)}, but ${decidingFacts(expression, batch).join(', and ') || 'that never holds'}.`,
  };
}

const LISTS = [
  ['subsystemconfigurationid', CONFIGURATION_ID],
  ['subsystemconfigurationCategory', CONFIGURATION_CATEGORY],
  ['typecategoryfilter', TYPE_CATEGORY],
  ['typefilter', TYPE],
  ['subtypefilter', SUBTYPE],
  ['subsubtypefilter', SUBSUBTYPE],
] as const;

function narrows(text: string | undefined): text is string {
  return text !== undefined && text !== '' && text !== '*';
}

/** From the broadest rule to the finest, so that the first to fail is the most telling. */
export function compileScope(scope: Scope): Rule[] {
  const rules = scope.kinds.includes('view') ? [] : [kindRule(scope)];
  if (scope.classes) rules.push(expressionRule('objectClass', scope.classes));
  if (narrows(scope.systemTypes)) rules.push(systemTypesRule(scope.systemTypes));
  for (const [name, attribute] of LISTS) {
    const text = scope[name];
    if (narrows(text)) rules.push(listRule(name, text, attribute));
  }
  if (narrows(scope.namefilter)) rules.push(nameRule(scope.namefilter));
  for (const filter of scope.filters) rules.push(expressionRule('filter', { op: 'objectState', ...filter }));
  if (scope.visibility) rules.push(expressionRule('visibility', scope.visibility));
  return rules;
}
