import { YonderError } from '../errors';
import { baseName, extensionOf, parentPath, toWindowsPath } from '../files/paths';
import type { Shell } from './quote';

export interface CommandResource {
  name: string;
  /** As file providers spell it: absolute, with `/` on every system. */
  path: string;
  isFile: boolean;
  /** Milliseconds since 1970. */
  modified?: number;
}

const GIVEN = [
  'system_homedir',
  'system_tempdir',
  'system_hostname',
  'user_id',
  'connection_name',
  'local_hostname',
  'local_ip',
  'action_name',
] as const;

/** Every variable, the most used first. */
export const VARIABLE_MEANINGS: Record<string, string> = {
  resource_name: 'The name of the file or folder',
  resource_path: 'Its whole path',
  resource_name_root: 'Its name without the extension',
  resource_name_ext: 'Its extension, without the dot',
  resource_date: 'When it was last modified',
  container_name: 'The name of the folder that holds it',
  container_path: 'The path of that folder',
  resource_path_root: 'The root of its path: / or C:\\',
  resource_path_drive: 'Its drive letter, on Windows',
  system_homedir: 'Your home folder on the host',
  system_tempdir: "The host's temporary folder",
  system_hostname: "The host's name or address",
  system_filesep: 'What separates folders: / or \\',
  system_pathsep: 'What separates paths: : or ;',
  user_id: 'Your user name on the host',
  connection_name: 'The name of the connection',
  local_hostname: 'The name of this machine',
  local_ip: 'The address of this machine',
  action_name: 'The label of this action',
};

export interface CommandContext {
  shell: Shell;
  /** With several, each variable of a resource is the list of all. */
  resources: readonly CommandResource[];
  values: Record<(typeof GIVEN)[number], string>;
}

/** A variable where it stands in a template. */
export interface Variable {
  /** As written: `${resource_name}`. */
  text: string;
  /** The words that it stands for. `startsWord` is whether nothing comes before it in its argument. */
  words(startsWord: boolean): string[];
}

function nativePath(path: string, shell: Shell): string {
  return shell === 'windows' ? toWindowsPath(path) : path;
}

function driveOf({ path }: CommandResource, shell: Shell): string {
  return (shell === 'windows' && /^\/?([A-Za-z]):/.exec(path)?.[1]) || '';
}

function formatDate(time: number): string {
  const format = new Intl.DateTimeFormat('en-US', {
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    hourCycle: 'h23',
    timeZoneName: 'short',
  });
  const part = Object.fromEntries(format.formatToParts(time).map(({ type, value }) => [type, value]));
  return `${part.year}.${part.month}.${part.day} ${part.hour}:${part.minute}:${part.second} ${part.timeZoneName}`;
}

const OF_RESOURCE = new Map<string, (resource: CommandResource, shell: Shell) => string>([
  ['resource_name', ({ name }) => name],
  ['resource_path', ({ path }, shell) => nativePath(path, shell)],
  [
    'resource_name_root',
    ({ name, isFile }) => (isFile && name.includes('.') ? name.slice(0, name.lastIndexOf('.')) : name),
  ],
  ['resource_name_ext', ({ name, isFile }) => (isFile && extensionOf(name)) || ''],
  [
    'resource_path_root',
    (resource, shell) => nativePath(driveOf(resource, shell) ? `/${driveOf(resource, shell)}:` : '/', shell),
  ],
  ['resource_path_drive', driveOf],
  ['resource_date', ({ modified }) => (modified === undefined ? '' : formatDate(modified))],
  ['container_name', ({ path }) => baseName(parentPath(path))],
  ['container_path', ({ path }, shell) => nativePath(parentPath(path), shell)],
]);

function hostValue(name: string, { shell, values }: CommandContext): string | undefined {
  if (name === 'system_filesep') return nativePath('/', shell);
  if (name === 'system_pathsep') return shell === 'windows' ? ';' : ':';
  const given = GIVEN.find((known) => known === name);
  return given && (given.endsWith('dir') ? nativePath(values[given], shell) : values[given]);
}

const VARIABLE = /\$\{(\w+)\}/y;

/** The variable that starts at `position`, if it is one of ours. */
export function variableAt(template: string, position: number, context: CommandContext): Variable | undefined {
  VARIABLE.lastIndex = position;
  const [text, name = ''] = VARIABLE.exec(template) ?? [];
  if (!text) return undefined;
  const ofResource = OF_RESOURCE.get(name);
  if (!ofResource) {
    const value = hostValue(name, context);
    return value === undefined ? undefined : { text, words: () => [value] };
  }
  const { resources, shell } = context;
  return {
    text,
    words(startsWord): string[] {
      if (resources.length === 0)
        throw new YonderError('invalid', `The command uses ${text}, but nothing is selected.`);
      return resources.map((resource, index) => {
        const word = ofResource(resource, shell);
        // No quoting keeps a program from taking `-rf` for an option.
        return word.startsWith('-') && (startsWord || index > 0) ? nativePath('./', shell) + word : word;
      });
    },
  };
}
