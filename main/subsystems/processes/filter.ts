// Process filter strings: name|user|gid|states|ppid|pid|minVM|maxVM
import { YonderError } from '../../../app/errors';
import { compileGenericName } from '../../../app/patterns/generic-name';
import { quoted } from '../../../app/text/printable';
import { type Process, type Snapshot, STATES } from './model';

export const ME = '${user.id}';
export const UNLIMITED = -1;

export interface ProcessFilter {
  name: string;
  user: string;
  gid: string;
  /** Any of these; none is every state. Codes of other systems are kept, and match nothing. */
  states: string[];
  ppid: string;
  pid: string;
  /** Of virtual memory, in KB, both included. */
  least: number;
  most: number;
}

export function parseKilobytes(text: string, fallback: number): number {
  if (text === '') return fallback;
  if (/^(-1|\d{1,15})$/.test(text)) return Number(text);
  throw new YonderError('invalid', `${quoted(text)} is not an amount of memory. Give a whole number of KB.`);
}

function stateCode(word: string): string {
  const upper = word.toUpperCase();
  return Object.entries(STATES).find(([, label]) => label.toUpperCase() === upper)?.[0] ?? upper;
}

/** As in RSE, an empty field is no field, so a blank one holds a space. */
export function parseProcessFilter(text: string): ProcessFilter {
  const fields = text.trim() === '' ? [] : text.split('|').filter((field) => field !== '');
  const [name, user, gid, states = '', ppid, pid, least = '', most = '', ...rest] = fields.map((field) => field.trim());
  if (rest.some(Boolean)) {
    throw new YonderError('invalid', `${quoted(text)} has too many fields: name|user|gid|states|ppid|pid|minVM|maxVM.`);
  }
  return {
    name: name || '*',
    user: user || '*',
    gid: gid || '*',
    states: [...new Set(states.split(',').flatMap((word) => stateCode(word.trim()) || []))],
    ppid: ppid || '*',
    pid: pid || '*',
    least: Math.max(0, parseKilobytes(least, 0)),
    most: parseKilobytes(most, UNLIMITED),
  };
}

export function printProcessFilter({ name, user, gid, states, ppid, pid, least, most }: ProcessFilter): string {
  return [name, user, gid, states.join(',') || ' ', ppid, pid, least, most].join('|');
}

export function compileProcessFilter(filter: ProcessFilter, me: Snapshot['me']): (process: Process) => boolean {
  const fits = (pattern: string): ((value: string | number | undefined) => boolean) => {
    const matches = compileGenericName(pattern, false);
    return (value) => matches(String(value ?? ''));
  };
  const [name, user] = [fits(filter.name), fits(filter.user)];
  const [gid, ppid, pid] = [fits(filter.gid), fits(filter.ppid), fits(filter.pid)];
  const isMine = ({ uid, user: owner }: Process): boolean => (uid === undefined ? owner === me.user : uid === me.uid);
  return (process) => {
    const kilobytes = Math.floor((process.virtualMemory ?? 0) / 1024);
    return (
      name(process.name) &&
      (filter.user === ME ? isMine(process) : user(process.user) || user(process.uid)) &&
      gid(process.gid) &&
      (filter.states.length === 0 || filter.states.includes(process.state ?? '')) &&
      ppid(process.ppid) &&
      pid(process.pid) &&
      kilobytes >= filter.least &&
      (filter.most === UNLIMITED || kilobytes <= filter.most)
    );
  };
}
