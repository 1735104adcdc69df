/** By the code that filter strings use. */
export const STATES = {
  RSTATE_RUNNING: 'Running',
  SSTATE_SLEEPING: 'Sleeping',
  DSTATE_WAITING: 'Waiting',
  TSTATE_TRACED: 'Stopped',
  ZSTATE_ZOMBIE: 'Zombie',
  ISTATE_IDLE: 'Idle',
  WSTATE_PAGING: 'Paging',
  ASTATE_ACTIVE: 'Active',
  OSTATE_NONEXISTENT: 'Gone',
} as const;

export type State = keyof typeof STATES;

export const isState = (code: string): code is State => Object.hasOwn(STATES, code);

/** Linux's traced and dead, macOS's uninterruptible, and Solaris's on a processor. */
const OTHER_LETTERS: Record<string, string> = { t: 'T', X: 'O', U: 'D', O: 'R' };

export function stateOf(letter: string): State | undefined {
  return (Object.keys(STATES) as State[]).find((code) => code[0] === (OTHER_LETTERS[letter] ?? letter));
}

/** Sizes are in bytes. What a host does not tell is left out. */
export interface Process {
  pid: number;
  ppid: number;
  name: string;
  /** Tells it from a later process with its pid: `proc BOOT TICKS`, or a column of ps and its value. */
  stamp: string;
  command?: string;
  state?: State;
  uid?: number;
  gid?: number;
  user?: string;
  memory?: number;
  virtualMemory?: number;
  /** Percent of one core. */
  cpu?: number;
  cpuSeconds?: number;
  /** Seconds since it started. */
  age?: number;
  started?: number;
  threads?: number;
  nice?: number;
}

export interface Snapshot {
  processes: Process[];
  /** Who is logged in. */
  me: { uid?: number; user?: string };
  /** Seconds since the host started, where /proc tells. */
  uptime?: number;
}
