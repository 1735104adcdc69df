import type { PropertyDescriptor, Resource } from '../../../app/api';
import { type Process, STATES } from './model';

export const PROPERTIES: PropertyDescriptor[] = [
  { id: 'pid', label: 'PID', column: true },
  { id: 'cpu', label: 'CPU', format: 'percent', column: true, largestFirst: true },
  { id: 'memory', label: 'Memory', format: 'bytes', column: true, largestFirst: true },
  { id: 'user', label: 'User', column: true },
  { id: 'state', label: 'State', column: true },
  { id: 'command', label: 'Command', column: true },
  { id: 'started', label: 'Started', format: 'time', column: true, largestFirst: true },
  { id: 'ppid', label: 'Parent PID' },
  { id: 'virtualMemory', label: 'Virtual memory', format: 'bytes' },
  { id: 'threads', label: 'Threads', format: 'number' },
  { id: 'nice', label: 'Nice' },
  { id: 'uid', label: 'User id' },
  { id: 'gid', label: 'Group id' },
];

/** The first process of some systems is its own parent. */
export const isChild = ({ pid, ppid }: Process): boolean => pid !== ppid;

export function toResources(chosen: Process[], all: Process[]): Resource[] {
  const parents = new Set(all.filter(isChild).map(({ ppid }) => ppid));
  return chosen.map(({ name, stamp, state, cpuSeconds: _used, age: _age, ...attributes }) => ({
    absoluteName: String(attributes.pid),
    name,
    type: 'process',
    hasChildren: parents.has(attributes.pid),
    detail: String(attributes.pid),
    scope: stamp,
    attributes: { ...attributes, state: state && STATES[state] },
  }));
}
