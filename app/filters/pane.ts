import type { FilterPane } from '../api/types/subsystems';
import type { Field, FormValues } from '../api/types/ui';
import { messageOf, YonderError } from '../errors';
import { quoted } from '../text/printable';
import { parseAmount, spellAmount } from './amounts';
import { EVERYTHING, type FileFilter, isWindowsStyle, LIMITS } from './file-filter';
import { parseFileFilter } from './parse';
import { printFileFilter } from './print';
import { inQuotes, QUOTED, unquoted } from './quotes';

const LIMIT_FIELDS = {
  largerThan: { label: 'Larger than', placeholder: '100 MB' },
  smallerThan: { label: 'Smaller than', placeholder: '2 GB' },
  newerThan: { label: 'Changed in the last', placeholder: '7 days' },
  olderThan: { label: 'Not changed for', placeholder: '1 year' },
};

const LIST_ITEM = new RegExp(`${QUOTED}(?=\\s*(?:[,;]|$))|[^\\s,;][^,;]*`, 'g');

function fieldsFor(connection: string): Field[] {
  return [
    { id: 'folder', type: 'folder', label: 'Folder', value: '~', placeholder: '/var/log', connection },
    {
      id: 'by',
      type: 'choice',
      label: 'Match by',
      value: 'name',
      choices: [
        { value: 'name', label: 'Name pattern' },
        { value: 'types', label: 'File types' },
      ],
      half: true,
    },
    {
      id: 'pattern',
      type: 'text',
      label: 'Name pattern',
      value: '*',
      placeholder: '*.log',
      visibleWhen: { field: 'by', is: ['name'] },
      half: true,
    },
    {
      id: 'types',
      type: 'text',
      label: 'File types',
      placeholder: 'c, h',
      visibleWhen: { field: 'by', is: ['types'] },
      half: true,
    },
    {
      id: 'show',
      type: 'choice',
      label: 'Show',
      value: 'all',
      choices: [
        { value: 'all', label: 'Files and folders' },
        { value: 'files', label: 'Files only' },
        { value: 'folders', label: 'Folders only' },
      ],
      half: true,
    },
    { id: 'deep', type: 'checkbox', label: 'Subfolders at any depth', value: false, half: true },
    ...LIMITS.map(
      ({ key, measure }): Field => ({
        id: key,
        type: 'text',
        ...LIMIT_FIELDS[key],
        ...(measure === 'size' && { visibleWhen: { field: 'show', is: ['all', 'files'] } }),
        half: true,
      }),
    ),
    { id: 'exclusions', type: 'text', label: 'Leave out', placeholder: 'node_modules, *.tmp' },
  ];
}

/** Fields lose their stray spaces, so text that needs its own goes in quotes. */
function shown(text: string, special = /^[\s"]|\s$/): string {
  return special.test(text) ? inQuotes(text) : text;
}

function toValues(filterString: string): FormValues {
  const filter = parseFileFilter(filterString);
  if (filter.show === 'nothing') {
    throw new YonderError('invalid', 'With /nf and then /ns, a filter shows neither files nor folders. Keep one.');
  }
  const limits = LIMITS.map(({ key }) => [key, filter[key] ? spellAmount(filter[key]) : '']);
  return {
    folder: shown(filter.folder),
    by: filter.types.length > 0 ? 'types' : 'name',
    pattern: shown(filter.pattern),
    types: filter.types.join(', '),
    show: filter.show,
    deep: filter.deep,
    ...Object.fromEntries(limits),
    exclusions: filter.exclusions.map((name) => shown(name, /^[\s"]|[,;]|\s$/)).join(', '),
  };
}

function readNames(by: string, pattern: string, typeList: string): Pick<FileFilter, 'pattern' | 'types'> {
  const types = typeList.split(/[,;\s]+/).flatMap((type) => type.replace(/^\*?\./, '') || []);
  const withSlash = (by === 'types' ? types : [pattern]).find((name) => name.includes('/'));
  if (withSlash) throw new YonderError('invalid', `${quoted(withSlash)} has a /. Put the path in Folder.`);
  if (by !== 'types') return { pattern: pattern || '*', types: [] };
  if (types.length === 0) throw new YonderError('invalid', 'Name at least one file type, such as c, h.');
  return { pattern: '*', types };
}

function toFilterString(values: FormValues): string {
  const text = (id: string): string => (typeof values[id] === 'string' ? values[id].trim() : '');
  const folder = unquoted(text('folder'));
  const filter: FileFilter = {
    ...EVERYTHING,
    folder: folder.replace(isWindowsStyle(folder) ? /[\\/]$/ : /(?<=.)\/$/s, ''),
    ...readNames(text('by'), unquoted(text('pattern')), text('types')),
    show: values.show === 'files' || values.show === 'folders' ? values.show : 'all',
    deep: values.deep === true,
    exclusions: (text('exclusions').match(LIST_ITEM) ?? []).flatMap((name) => unquoted(name.trim()) || []),
  };
  for (const { key, measure } of LIMITS) {
    if (text(key) === '' || (measure === 'size' && filter.show === 'folders')) continue;
    try {
      filter[key] = parseAmount(text(key), measure);
    } catch (error) {
      throw new YonderError('invalid', `${LIMIT_FIELDS[key].label}: ${messageOf(error)}`);
    }
  }
  const filterString = printFileFilter(filter);
  // Throws for limits that contradict each other.
  parseFileFilter(filterString);
  return filterString;
}

/** Browse looks at `connection`. */
export function fileFilterPane(connection: string): FilterPane {
  return { fields: fieldsFor(connection), parse: toValues, print: toFilterString };
}
