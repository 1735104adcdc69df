import type { AttributeValue, Resource } from '../api/types/resources';
import { extensionOf } from '../files/paths';
import { compileGenericName, foldCase } from '../patterns/generic-name';
import {
  CONFIGURATION_CATEGORY,
  CONFIGURATION_ID,
  categoryAlias,
  NAME,
  SYSTEM_TYPE_ID,
  SYSTEM_TYPE_NAME,
  suppliedState,
} from './attributes';
import type { Attribute, Batch } from './batch';
import type { Mask } from './column';
import { classify, isArchive, isBinary, isExecutable, isLink } from './file-kinds';
import { splitList } from './lists';
import type { Subject } from './model';
import { shortSystemTypeId } from './system-types';

/** Which objects of a batch it holds for. */
export type Test = (batch: Batch) => Mask;

type Matcher = (name: string) => boolean;

interface ObjectState {
  attribute: Attribute;
  compile(value: string, attribute: Attribute): Test;
}

export function anyOf(tests: Test[]): Test {
  return (batch) => {
    let mask = 0n;
    for (const test of tests) {
      const found = test(batch);
      if (found === batch.all) return found;
      if (found !== 0n) mask |= found;
    }
    return mask;
  };
}

export function exact(value: string, attribute: Attribute): Test {
  const folded = foldCase(value);
  return (batch) => batch.column(attribute).equalTo(batch.folds(attribute) ? folded : value);
}

function exactOrPrefix(value: string, attribute: Attribute): Test {
  if (!value.endsWith('*')) return exact(value, attribute);
  const prefix = value.slice(0, -1);
  const folded = foldCase(prefix);
  return (batch) => batch.column(attribute).startingWith(batch.folds(attribute) ? folded : prefix);
}

function generic(value: string, attribute: Attribute): Test {
  const matches = compileGenericName(value, false);
  return (batch) => batch.column(attribute).where(matches);
}

function genericNames(value: string, attribute: Attribute): Test {
  const [exactly, folded] = [true, false].map((caseSensitive) => {
    const matchers = splitList(value).map((pattern) => compileGenericName(pattern, caseSensitive));
    return (name: string): boolean => matchers.some((matches) => matches(name));
  }) as [Matcher, Matcher];
  return (batch) => batch.column(attribute).whereEach(batch.folds(attribute) ? folded : exactly);
}

function genericList(value: string, attribute: Attribute): Test {
  return anyOf(splitList(value).map((item) => generic(item, attribute)));
}

function extensions(value: string, attribute: Attribute): Test {
  return anyOf(splitList(value.replace(/\s+/g, ',')).map((item) => exactOrPrefix(item, attribute)));
}

function oneOf(spellings: (item: string) => string[]): ObjectState['compile'] {
  return (value, attribute) =>
    anyOf(
      splitList(value)
        .flatMap(spellings)
        .map((item) => exact(item, attribute)),
    );
}

function systemTypes(value: string): Test {
  return anyOf(
    splitList(value).flatMap((item) => [
      exact(item, SYSTEM_TYPE_NAME),
      exact(item, SYSTEM_TYPE_ID),
      exact(shortSystemTypeId(item), SYSTEM_TYPE_ID),
    ]),
  );
}

function plain(label: string, read: Attribute['read']): ObjectState {
  return { attribute: { label, read, ignoresCase: 'always' }, compile: exact };
}

/** Objects that are not files may supply a state of the same name. */
function ofFiles(
  label: string,
  read: (file: Resource, onWindows: boolean) => AttributeValue | undefined,
  compile = exact,
  ignoresCase: Attribute['ignoresCase'] = 'always',
): [string, ObjectState] {
  const name = label.toLowerCase();
  const readAny = (subject: Subject, batch: Batch): AttributeValue | undefined =>
    subject.resource && subject.typeCategory === 'files'
      ? read(subject.resource, subject.context.systemType.id === 'windows')
      : suppliedState(name, subject, batch);
  return [name, { attribute: { label, read: readAny, ignoresCase }, compile }];
}

const STATES = new Map<string, ObjectState>([
  ['name', { attribute: NAME, compile: exactOrPrefix }],
  ['genericname', { attribute: NAME, compile: genericNames }],
  ['type', plain('type', (subject) => subject.displayType)],
  ['haschildren', plain('hasChildren', (subject) => subject.hasChildren)],
  [
    'canrename',
    plain('canRename', (subject, batch) =>
      subject.typeCategory === 'files' && subject.resource?.attributes?.virtual
        ? false
        : suppliedState('canrename', subject, batch),
    ),
  ],
  ['isremote', plain('isRemote', (subject) => subject.context.remote)],
  ['connected', plain('connected', (subject) => subject.context.connected)],
  ['offline', plain('offline', (subject) => subject.context.offline)],
  ['hasshell', plain('hasShell', (subject) => subject.context.systemType.shell !== false)],
  ['systemtype', { attribute: SYSTEM_TYPE_NAME, compile: systemTypes }],
  ['systemtypeid', { attribute: SYSTEM_TYPE_ID, compile: systemTypes }],
  ['subsystemconfigurationid', { attribute: CONFIGURATION_ID, compile: oneOf((id) => [id]) }],
  [
    'subsystemconfigurationcategory',
    { attribute: CONFIGURATION_CATEGORY, compile: oneOf((category) => [category, categoryAlias(category)]) },
  ],
  ofFiles('absolutePath', (file) => file.absoluteName, exactOrPrefix, 'as-host'),
  ofFiles('pathMatches', (file) => file.absoluteName, genericList),
  ofFiles('extension', (file) => extensionOf(file.name), extensions, 'as-host'),
  ofFiles('classification', classify, generic),
  ofFiles('isroot', (file) => file.subtype === 'root' && file.type === 'folder'),
  ofFiles('isfile', (file) => file.type === 'file'),
  ofFiles('isdirectory', (file) => file.type === 'folder'),
  ofFiles('ishidden', (file) => file.hidden === true),
  ofFiles('canread', (file) => file.attributes?.readable !== false),
  ofFiles('canwrite', (file) => file.attributes?.writable !== false),
  ofFiles('isbinary', isBinary),
  ofFiles('istext', (file) => file.type === 'file' && !isBinary(file)),
  ofFiles('isarchive', isArchive),
  ofFiles('isvirtual', (file) => Boolean(file.attributes?.virtual)),
  ofFiles('isexecutable', isExecutable),
  ofFiles('islink', isLink),
]);

// One attribute for each name, as a batch keeps its columns by attribute.
const supplied = new Map<string, Attribute>();

export function stateAttribute(label: string): Attribute {
  const name = label.toLowerCase();
  let attribute = STATES.get(name)?.attribute ?? supplied.get(name);
  if (!attribute) {
    attribute = { label, read: (subject, batch) => suppliedState(name, subject, batch) };
    supplied.set(name, attribute);
  }
  return attribute;
}

export function compileObjectState(label: string, value: string): Test {
  const name = label.toLowerCase();
  const attribute = stateAttribute(label);
  const known = STATES.get(name);
  if (known) return known.compile(value, attribute);
  const spellings = /^(true|false)$/i.test(value) ? [value.toLowerCase(), value] : [value];
  const test = anyOf(spellings.map((spelling) => exact(spelling, attribute)));
  return (batch) => (batch.spellingsOf(name) ? test(batch) : 0n);
}
