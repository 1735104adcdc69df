// Looks at a terminal's shell from outside, so that nothing is typed into it or set up for it.
import { quoteForShell } from '../../app/commands/quote';
import type { NameCodec } from '../connectors/names';
import type { CommandService } from '../connectors/process';

export interface ShellState {
  folder?: string;
  /** The names of the programs that it has started, and that still run. */
  jobs: string[];
}

const PATIENCE_MS = 5000;
const LONGEST_ANSWER = 64 * 1024;
const INNER_SHELL = /^(\S*\/)?(busybox )?(ba|da|a|z|k|mk|fi|t?c)?sh( -[il]+| --login)* $/;

/** Fields, each after a NUL: the folder, the foreground's command line and folder, and a line for each job. */
const script = (pid: number): string => `exec 2>/dev/null; next() { printf '\\0'; }; next
  if read -r stat </proc/${pid}/stat; then
    set -- \${stat##*) }
    readlink /proc/${pid}/cwd; next; tr '\\0' ' ' </proc/$6/cmdline | cut -c-200 | tr -d '\\n'; next; readlink /proc/$6/cwd; next
    grep -h ') [^Z] ${pid} ' /proc/[0-9]*/stat | sed -n 's/^[0-9]* (\\(.*\\)) . ${pid} .*/\\1/p'
  else
    lsof -a -p ${pid} -d cwd -Fn | sed -n 's/^n//p'; next; next; next
    ps -A -o ppid= -o comm= | sed -n 's/^ *${pid}  *//p'
  fi; next`;

export async function inspectShell(service: CommandService, pid: number, names: NameCodec): Promise<ShellState> {
  const command = `/bin/sh -c ${quoteForShell(script(pid), 'posix')}`;
  const { stdin, stdout, stderr, ended } = await service.spawn(command, { signal: AbortSignal.timeout(PATIENCE_MS) });
  stdin.end();
  stderr.resume();
  let answer = '';
  for await (const chunk of stdout.setEncoding('latin1')) answer = (answer + chunk).slice(-LONGEST_ANSWER);
  await ended;
  // A login script may print anything first.
  const fields = answer.split('\0').slice(-5, -1);
  const [own, front = '', inner, jobs = ''] = fields.map((field) => names.decode(Buffer.from(field, 'latin1')));
  const folder = ((INNER_SHELL.test(front) && inner) || own)?.replace(/\n$/, '');
  return { folder: folder?.startsWith('/') ? folder : undefined, jobs: jobs.split('\n').filter(Boolean) };
}
