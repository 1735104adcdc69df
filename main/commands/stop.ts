// Ends a command and its children. Many servers pass on no signal, so a second command does it.
import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import { quoteForShell } from '../../app/commands/quote';

/** The shell that runs a command. Only Linux tells more than the `pid`. */
export interface Leader {
  pid: string;
  /** When it started, which tells it from a later process with its pid. */
  start: string;
  /** Its standard error, which its orphans still hold. */
  pipe: string;
}

const MOST_HELD = 4096;

/** Has a command name its shell on standard error, and takes that line out again. */
export class Introduction {
  readonly leader: Promise<Leader | undefined>;
  private readonly token = `yonder-${randomBytes(6).toString('hex')}`;
  private found?: (leader?: Leader) => void;

  constructor() {
    this.leader = new Promise((resolve) => (this.found = resolve));
  }

  /** Reads the same in every login shell. */
  get command(): string {
    const look = '{ read -r s </proc/$PPID/stat; p=$(readlink /proc/$$/fd/3); } 3>&2 2>/dev/null';
    return `/bin/sh -c 's= p=; ${look}; echo "${this.token},$PPID,$p,\${s##*) }" >&2'`;
  }

  async *filter(stderr: Readable): AsyncGenerator<Buffer> {
    const line = new RegExp(`${this.token},(\\d+),([^,\\n]*),(.*)\\n`);
    let held: string | undefined = '';
    for await (const chunk of stderr as AsyncIterable<Buffer>) {
      if (held === undefined) {
        yield chunk;
        continue;
      }
      // A login script may print anything first.
      const text: string = held + chunk.toString('latin1');
      const [whole, pid = '', pipe = '', stat = ''] = line.exec(text) ?? [];
      const end = whole ? text.length : Math.max(text.lastIndexOf('\n') + 1, text.length - MOST_HELD);
      held = whole ? undefined : text.slice(end);
      if (whole) this.found?.(leaderOf(pid, pipe, stat));
      yield Buffer.from(text.slice(0, end).replace(line, ''), 'latin1');
    }
    this.found?.();
    if (held) yield Buffer.from(held, 'latin1');
  }
}

function leaderOf(pid: string, pipe: string, stat: string): Leader | undefined {
  const start = /^\d+$/.exec(stat.split(' ')[19] ?? '')?.[0] ?? '';
  return Number(pid) > 1 ? { pid, start, pipe: /^(pipe|socket):\[\d+\]$/.test(pipe) ? pipe : '' } : undefined;
}

// Each row: pid, state, parent, group and, on Linux, the start time in column 21.
const TABLE = `if [ -r /proc/$$/stat ]; then grep -s "" /proc/[0-9]*/stat | sed -n "s|^/proc/\\([0-9]*\\)/stat:.*) |\\1 |p"
  else ps -A -o pid= -o state= -o ppid= -o pgid=; fi`;

const FAMILY = `$2 !~ /^Z/ { parent[$1] = $3; group[$1] = $4 }
  $1 == leader && start != "" && $21 != start { reused = 1 }
  END {
    split(known, list, " "); for (i in list) if (list[i] in parent) ours[list[i]] = 1
    if (!reused) for (p in parent) if (p == leader || group[p] == leader) ours[p] = 1
    do { more = 0; for (p in parent) if (!(p in ours) && (parent[p] in ours)) more = ours[p] = 1 } while (more)
    for (p in ours) printf "%s ", p
  }`;

/**
 * Sends TERM to the leader, its group, whatever shares its standard error, and their descendants.
 * What is left after two seconds gets KILL. The status is 0 if all are gone.
 */
export function stopCommand({ pid, start, pipe }: Leader): string {
  const holders = `ls -l /proc/[0-9]*/fd/2 | grep -F '${pipe}' | sed -n 's|.* /proc/\\([0-9]*\\)/fd/2 .*|\\1|p'`;
  const script = `exec 2>/dev/null; all=; set -- TERM 0 0 0 0 KILL KILL 0
    for pause in 0.02 0.1 0.4 0.5 1 0.1 0.5 0; do
      known=$(echo $all ${pipe && `$(${holders})`})
      all=$({ ${TABLE}; } | awk -v leader=${pid} -v start=${start} -v known="$known" '${FAMILY}') || exit 2
      [ -n "$all" ] || exit 0
      kill -$1 $all; shift; sleep $pause
    done; exit 1`;
  return `/bin/sh -c ${quoteForShell(script, 'posix')}`;
}
