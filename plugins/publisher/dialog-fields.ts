import type { Field, FormValues } from '../../app/api';
import type { Publisher } from './request';

const PRODUCT: Field[] = [
  {
    id: 'configs',
    type: 'text',
    label: 'Platforms',
    placeholder: 'Any',
    hint: 'ws.os.arch, with commas between them.',
    half: true,
    suggestions: ['gtk.linux.x86_64', 'win32.win32.x86_64', 'cocoa.macosx.aarch64'],
  },
  { id: 'flavor', type: 'text', label: 'Flavor', value: 'tooling', required: true, half: true },
];

const CATEGORIES: Field[] = [
  { id: 'categoryQualifier', type: 'text', label: 'Category prefix', placeholder: 'None', half: true },
  { id: 'categoryVersion', type: 'text', label: 'Category version', placeholder: 'From its members', half: true },
];

/** `own` is the source's connection, and `last` what was chosen for it before. */
export function fieldsFor(publisher: Publisher, connections: string[], own: string, last: FormValues): Field[] {
  const isCategory = publisher === 'CategoryPublisher';
  const executables: Field = {
    id: 'executables',
    type: 'path',
    label: 'Launchers',
    placeholder: 'None',
    hint: 'The feature org.eclipse.equinox.executable.',
    connection: own,
  };
  const options = [
    ...(isCategory || publisher === 'ProductPublisher' ? [] : [{ value: 'publishArtifacts', label: 'Copy the jars' }]),
    ...(isCategory ? [] : [{ value: 'append', label: 'Keep what is there' }]),
    { value: 'compress', label: 'Compress the index' },
  ];
  const fields: Field[] = [
    {
      id: 'host',
      type: 'choice',
      label: 'Host',
      half: true,
      choices: connections.map((name) => ({ value: name, label: name })),
    },
    { id: 'name', type: 'text', label: 'Name', placeholder: 'Optional', half: true },
    { id: 'repository', type: 'folder', label: 'Repository', required: true, connectionField: 'host' },
    ...(publisher === 'ProductPublisher' ? [...PRODUCT, executables] : []),
    ...(isCategory || publisher === 'UpdateSitePublisher' ? CATEGORIES : []),
    {
      id: 'options',
      type: 'checklist',
      label: 'Options',
      choices: options,
      value: options.map(({ value }) => value).filter((value) => value !== 'compress'),
    },
  ];
  return fields.map((field) => (last[field.id] === undefined ? field : ({ ...field, value: last[field.id] } as Field)));
}
