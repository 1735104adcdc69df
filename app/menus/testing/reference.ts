import type { ActionDeclaration, Expression, MenuEnvironment, Scope, Subject } from '../model';

// The rules of a menu, one object at a time and with no shortcuts. It shares no code with the engine.

const lower = (text: string): string => text.toLowerCase();
const items = (list: string): string[] => list.split(/[,;]/).flatMap((item) => item.trim() || []);
const asHost = (text: string, { context }: Subject): string => (context.caseSensitive ? text : lower(text));
const SYNONYMS = [
  ['commands', 'shells'],
  ['processes', 'jobs'],
];

function categories(category: string | undefined): string[] {
  return category === undefined ? [] : (SYNONYMS.find((names) => names.includes(category)) ?? [category]);
}

function fitsGeneric(pattern: string, text: string): boolean {
  const pieces = pattern.match(/%ast\.|./gsu) ?? [];
  const wildcards: Record<string, string> = { '*': '.*', '?': '.', '%ast.': '\\*' };
  const source = pieces.map((piece) => wildcards[piece] ?? `\\u{${piece.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`^${source.join('')}$`, 'su').test(text);
}

function fitsStart(value: string, text: string | undefined, subject: Subject): boolean {
  if (text === undefined) return false;
  const [wanted, found] = [asHost(value, subject), asHost(text, subject)];
  return wanted.endsWith('*') ? found.startsWith(wanted.slice(0, -1)) : found === wanted;
}

function hasState(name: string, value: string, subject: Subject): boolean {
  const { context, resource } = subject;
  const file = subject.typeCategory === 'files' ? resource : undefined;
  const is = (fact: string | boolean | undefined): boolean => fact !== undefined && lower(`${fact}`) === lower(value);
  switch (lower(name)) {
    case 'name':
      return fitsStart(value, subject.name, subject);
    case 'type':
      return is(subject.displayType);
    case 'haschildren':
      return is(subject.hasChildren);
    case 'connected':
      return is(context.connected);
    case 'systemtype':
      return items(lower(value)).some((item) => [context.systemType.id, lower(context.systemType.name)].includes(item));
    case 'subsystemconfigurationid':
      return items(value).some((item) => item === context.configuration?.id);
    case 'subsystemconfigurationcategory':
      return items(value).some((item) => categories(context.configuration?.category).includes(item));
    case 'absolutepath':
      return fitsStart(value, file?.absoluteName, subject);
    case 'extension':
      return items(value).some((item) => fitsStart(item, /\.([^.]*)$/.exec(file?.name ?? '')?.[1], subject));
    case 'isdirectory':
      return is(file && file.type === 'folder');
    default: {
      const supplied = Object.entries({ ...resource?.attributes, ...subject.states });
      return supplied.some(([key, fact]) => lower(key) === lower(name) && `${fact}` === value);
    }
  }
}

function holds(expression: Expression, subject: Subject, environment: MenuEnvironment): boolean {
  switch (expression.op) {
    case 'and':
      return expression.operands.every((operand) => holds(operand, subject, environment));
    case 'or':
      return expression.operands.some((operand) => holds(operand, subject, environment));
    case 'not':
      return !holds(expression.operand, subject, environment);
    case 'objectState':
      return hasState(expression.name, expression.value, subject);
    case 'objectClass':
      return expression.kinds.includes(subject.kind);
    case 'systemProperty':
      return environment.systemProperties[expression.name] === expression.value;
    case 'pluginState':
      return ['activated', expression.value].includes(environment.plugins[expression.id] ?? '');
  }
}

function fits(scope: Scope, subject: Subject, environment: MenuEnvironment): boolean {
  const { context, resource } = subject;
  const anyFits = (list: string | undefined, values: (string | undefined)[]): boolean =>
    list === undefined ||
    list === '*' ||
    items(list).some((item) => values.some((value) => value !== undefined && fitsGeneric(item, value)));
  return (
    (scope.kinds.includes('view') || scope.kinds.includes(subject.kind)) &&
    anyFits(scope.systemTypes?.toLowerCase(), [context.systemType.id, lower(context.systemType.name)]) &&
    anyFits(scope.subsystemconfigurationid, [context.configuration?.id]) &&
    anyFits(scope.subsystemconfigurationCategory, categories(context.configuration?.category)) &&
    anyFits(scope.typecategoryfilter, categories(subject.typeCategory)) &&
    anyFits(scope.typefilter, [resource?.type]) &&
    anyFits(scope.subtypefilter, [resource?.subtype]) &&
    fitsGeneric(asHost(scope.namefilter || '*', subject), asHost(subject.name, subject)) &&
    scope.filters.every(({ name, value }) => hasState(name, value, subject)) &&
    (!scope.visibility || holds(scope.visibility, subject, environment))
  );
}

function allowsCount(form: string, count: number): boolean {
  const named: Record<string, boolean> = { '*': true, '!': count === 0, '?': count <= 1, '+': count >= 1 };
  return named[form] ?? (form.endsWith('+') ? count >= Number(form.slice(0, -1)) : count === Number(form));
}

/** For a selection that is not empty. */
export function referenceOutcome(
  scope: Scope,
  { enablesFor = '*', enablement }: ActionDeclaration,
  selection: Subject[],
  environment: MenuEnvironment,
): 'shown' | 'disabled' | 'hidden' {
  if (!selection.every((subject) => fits(scope, subject, environment))) return 'hidden';
  const enabled = selection.every((subject) => !enablement || holds(enablement, subject, environment));
  return enabled && allowsCount(enablesFor, selection.length) ? 'shown' : 'disabled';
}
