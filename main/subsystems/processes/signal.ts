import { quoteForShell } from '../../../app/commands/quote';
import { YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';
import type { RunScript } from './script';

/** By name, as the numbers differ between systems. */
export const SIGNALS = {
  TERM: 'ask it to end',
  KILL: 'end it at once, with no clean-up',
  INT: 'interrupt it, as Ctrl+C does',
  HUP: 'hang up; many servers reload',
  QUIT: 'end it with a core dump',
  STOP: 'pause it',
  CONT: 'let it go on',
  USR1: 'as the program defines',
  USR2: 'as the program defines',
  ABRT: 'abort it',
  ALRM: 'a timer has run out',
  PIPE: 'a pipe is broken',
  TSTP: 'ask it to pause, as Ctrl+Z does',
  WINCH: 'its terminal has a new size',
} as const;

export interface Target {
  pid: string;
  stamp: string;
}

/** Sets `now` to the stamp of the process that has the pid, or to nothing. */
function lookUp({ pid, stamp }: Target): string {
  const [kind = ''] = stamp.split(' ', 1);
  // To kill, 0 and negative numbers are whole groups of processes.
  if (!/^[1-9]\d{0,9}$/.test(pid) || !['proc', 'lstart', 'args'].includes(kind))
    throw new YonderError('invalid', `${printable(pid)} is not a process that can be sent a signal.`);
  if (kind !== 'proc') {
    return `now=$(ps -A -o pid= -o ${kind}= | while read -r p v; do [ "$p" = ${pid} ] && printf '${kind} %s' "$v"; done)`;
  }
  return `boot=$(cat /proc/sys/kernel/random/boot_id); stat=$(cat /proc/${pid}/stat)
set -- \${stat##*") "}; now=\${20:+"proc $boot \${20}"}`;
}

function problemIn(answer: string): string | undefined {
  if (answer === 'sent') return undefined;
  if (answer === 'gone' || /no such process/i.test(answer)) return 'it has already ended';
  if (answer === 'other') return 'it has ended, and its PID is now that of another process';
  return /not permitted|not owner/i.test(answer) ? 'permission is denied' : printable(answer);
}

/** Checks and signals in one script, so that no round trip lies between. Gives for each why it was not sent, if so. */
export async function sendSignal(
  run: RunScript,
  name: string,
  targets: Target[],
  signal: AbortSignal,
): Promise<(string | undefined)[]> {
  if (!Object.hasOwn(SIGNALS, name)) throw new YonderError('invalid', `There is no signal ${printable(name)}.`);
  const steps = targets.map(
    (target) => `${lookUp(target)}
if [ -z "$now" ]; then said=gone
elif [ "$now" != ${quoteForShell(target.stamp, 'posix')} ]; then said=other
elif said=$(kill -s ${name} ${target.pid} 2>&1); then said=sent
fi
echo ${target.pid} $said`,
  );
  const lines = await run(['set -f; exec 2>/dev/null', ...steps].join('\n'), signal);
  return targets.map(({ pid }) =>
    problemIn(lines.find((line) => line.startsWith(`${pid} `))?.slice(pid.length + 1) ?? 'the host gave no reason'),
  );
}
