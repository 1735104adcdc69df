import { splitList } from '../menus/lists';
import { COMPILE_COMMAND, type CompileCommand, FILE_TYPE, type FileType, USER_ACTION, type UserAction } from './model';

const POSIX = ['local', 'linux', 'unix', 'ssh'];

export const SHIPPED_FILE_TYPES: FileType[] = Object.entries({
  C: '*.c, *.h',
  'C++': '*.cpp, *.cc, *.cxx, *.hpp, *.hh',
  Java: '*.java',
  JavaScript: '*.js, *.mjs, *.cjs, *.jsx, *.ts, *.tsx',
  Python: '*.py',
  Shell: '*.sh, *.bash',
  Makefile: 'Makefile, makefile, GNUmakefile, *.mk, *.mak',
  Web: '*.html, *.htm, *.css',
  Config: '*.conf, *.cfg, *.ini, *.json, *.toml, *.yaml, *.yml',
  Log: '*.log, *.log.?',
  Archive: '*.zip, *.jar, *.tar, *.tgz, *.tar.*',
  Image: '*.png, *.jpg, *.jpeg, *.gif, *.svg, *.webp',
}).map(([name, patterns]) => ({
  id: `shipped:type:${name}`,
  type: FILE_TYPE,
  data: { name, patterns: splitList(patterns) },
}));

const ACTIONS: UserAction['data'][] = [
  { name: 'Disk Usage', command: 'du -sh ${resource_path}', comment: 'Show how much room it takes.', on: 'folder' },
  {
    name: 'Count Lines',
    command: 'wc -l ${resource_name}',
    comment: 'Count the lines of each file, and of all.',
    on: 'file',
    invokeOnce: true,
  },
  {
    name: 'SHA-256 Checksum',
    command: 'sha256sum ${resource_name}',
    comment: 'Compute the checksum on the host.',
    on: 'file',
    invokeOnce: true,
  },
  {
    name: 'Run Script',
    command: 'bash ./${resource_name}',
    comment: 'Run it with bash, after you have added its arguments.',
    on: 'file',
    fileTypes: ['shipped:type:Shell'],
    enablesFor: '1',
    promptFirst: true,
    refreshAfter: true,
  },
  {
    name: 'Make Target',
    command: 'make -f ${resource_name}',
    comment: 'Run make, after you have added a target.',
    on: 'file',
    fileTypes: ['shipped:type:Makefile'],
    enablesFor: '1',
    promptFirst: true,
    refreshAfter: true,
  },
];

export const SHIPPED_ACTIONS: UserAction[] = ACTIONS.map((data) => ({
  id: `shipped:action:${data.name}`,
  type: USER_ACTION,
  data: { ...data, systemTypes: POSIX },
}));

// Compilers read their options from a file whose name starts with @, so no name comes first in its argument.
const TO_OBJECT = '-Wall -c ./${resource_name} -o ./${resource_name_root}.o';

export const SHIPPED_COMPILE_COMMANDS: CompileCommand[] = [
  { name: 'gcc', command: `gcc ${TO_OBJECT}`, extensions: ['c'] },
  { name: 'clang', command: `clang ${TO_OBJECT}`, extensions: ['c'] },
  { name: 'g++', command: `g++ ${TO_OBJECT}`, extensions: ['cpp', 'cc', 'cxx'] },
  { name: 'javac', command: 'javac -classpath . ${resource_path}', extensions: ['java'], invokeOnce: true },
].map((data) => ({ id: `shipped:compile:${data.name}`, type: COMPILE_COMMAND, data: { ...data, refreshAfter: true } }));
