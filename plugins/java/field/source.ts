import { type Access, joinWords } from '../wizards/plan';

export const MODIFIERS = ['static', 'final', 'transient', 'volatile'];

export interface Accessor {
  access: Access;
  /** A Javadoc comment points to the field. */
  see?: boolean;
}

/** Each name is spelled as it is to be written. */
export interface FieldCode {
  owner: string;
  name: string;
  type: string;
  initialValue: string;
  access: Access;
  modifiers: string[];
  comment: string;
  getter?: Accessor & { name: string };
  setter?: Accessor & { name: string; parameter: string };
}

/** The compiler reads Unicode escapes in comments too, so they could end one as well. */
function javadoc(text: string): string {
  const safe = text.replaceAll('*/', '*&#47;').replaceAll('\\u', '&#92;u');
  return ['/**', ...safe.split(/\r\n?|\n/).map((line) => ` * ${line}`.trimEnd()), ' */\n'].join('\n');
}

/** The field, and then its accessors. */
export function fieldMembers({
  owner,
  name,
  type,
  initialValue,
  access,
  modifiers,
  comment,
  getter,
  setter,
}: FieldCode): string[] {
  const isStatic = modifiers.includes('static');
  const method = (accessor: Accessor, signature: string, statement: string): string =>
    `${accessor.see ? `/** @see #${name} */\n` : ''}${joinWords(accessor.access, isStatic && 'static', signature)} {\n\t${statement}\n}`;
  const declaration = joinWords(access, ...MODIFIERS.filter((one) => modifiers.includes(one)), type, name);
  return [
    `${comment && javadoc(comment)}${declaration}${initialValue && ` = ${initialValue}`};`,
    getter && method(getter, `${type} ${getter.name}()`, `return ${isStatic ? `${owner}.` : ''}${name};`),
    setter &&
      method(
        setter,
        `void ${setter.name}(${type} ${setter.parameter})`,
        `${isStatic ? owner : 'this'}.${name} = ${setter.parameter};`,
      ),
  ].filter((member) => member !== undefined);
}
