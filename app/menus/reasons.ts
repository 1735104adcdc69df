import { printable, quoted } from '../text/printable';
import { KIND, TYPE_CATEGORY } from './attributes';
import type { Attribute, Batch } from './batch';
import { containsAny, isContains } from './contains';
import { compileExpression } from './expressions';
import type { Expression } from './model';
import { stateAttribute } from './object-states';

// Each function here is given the batch of one object that failed, or of none.

export function describeValue(attribute: Attribute, batch: Batch): string {
  const [subject] = batch.subjects;
  if (!subject) return 'nothing is selected';
  const value = attribute.read(subject, batch);
  if (value === undefined) return `${quoted(subject.name)} has no ${printable(attribute.label)}`;
  return `${printable(attribute.label)} of ${quoted(subject.name)} is ${quoted(String(value))}`;
}

export function describeExpression(expression: Expression): string {
  switch (expression.op) {
    case 'and':
    case 'or': {
      const text = expression.operands.map(describeExpression).join(` ${expression.op} `);
      return expression.operands.length === 1 ? text : `(${text})`;
    }
    case 'not':
      return `not ${describeExpression(expression.operand)}`;
    case 'objectClass':
      return `objectClass ${quoted(expression.name)}`;
    case 'pluginState':
      return `plug-in ${quoted(expression.id)} ${expression.value}`;
    default:
      return `${printable(expression.name)} = ${quoted(expression.value)}`;
  }
}

/** The facts that gave an expression its result. */
export function decidingFacts(expression: Expression, batch: Batch): string[] {
  const holds = (part: Expression): boolean => compileExpression(part)(batch) === batch.all;
  switch (expression.op) {
    case 'and':
    case 'or': {
      const result = holds(expression);
      const deciding = expression.operands.filter((operand) => holds(operand) === result);
      return [...new Set(deciding.flatMap((operand) => decidingFacts(operand, batch)))];
    }
    case 'not':
      return decidingFacts(expression.operand, batch);
    case 'objectState': {
      const [subject] = batch.subjects;
      if (subject?.typeCategory !== 'files' || !isContains(expression.name))
        return [describeValue(stateAttribute(expression.name), batch)];
      const found = containsAny(expression.value, subject);
      if (found === undefined) return [];
      return [`${quoted(subject.name)} contains ${found ? 'one' : 'none'} of ${quoted(expression.value)}`];
    }
    case 'objectClass': {
      if (expression.kinds.length === 0) return [`Yonder has no objects of the class ${quoted(expression.name)}`];
      const isKind = holds({ ...expression, typeCategory: undefined });
      return [describeValue(isKind && expression.typeCategory ? TYPE_CATEGORY : KIND, batch)];
    }
    case 'systemProperty': {
      const value = batch.environment.systemProperties[expression.name];
      return [
        `the system property ${quoted(expression.name)} is ${typeof value === 'string' ? quoted(value) : 'not set'}`,
      ];
    }
    case 'pluginState': {
      const state = batch.environment.plugins[expression.id];
      return [`the plug-in ${quoted(expression.id)} is ${typeof state === 'string' ? state : 'not installed'}`];
    }
  }
}
