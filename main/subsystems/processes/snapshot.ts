// One look at a host's processes. Each line of the script's output starts with where it is from, put there by grep or
// sed, so that no name or argument can pass for another process.
import { type Process, type Snapshot, stateOf } from './model';

/** The kernel cuts a name here. */
const LONGEST_NAME = 15;
const LONGEST_COMMAND = 4096;
/** A ps that lacks one of these still gives the others. */
const PS_COLUMNS = 'ppid user uid rgid vsz rss pcpu stat s nice lstart comm args';

export function snapshotScript(procFolder = '/proc'): string {
  return `exec 2>/dev/null
echo "self:$$"; echo "uid:$(id -u)"; echo "user:$(id -un)"
if cd ${procFolder} && [ -r self/stat ] && [ -r uptime ]; then
  echo "ticks:$(getconf CLK_TCK)"
  grep '^btime' stat /dev/null
  grep '' uptime sys/kernel/random/boot_id [0-9]*/stat
  grep -E '^(Uid|Gid|VmRSS):' /dev/null [0-9]*/status
  grep -a -m 200 '' /dev/null [0-9]*/cmdline | tr '\\000' ' ' | cut -b 1-${LONGEST_COMMAND}
else
  for column in ${PS_COLUMNS}; do
    ps -A -o pid= -o $column= | sed -n "s|^ *\\([0-9][0-9]*\\)  *|\\1/$column:|p"
  done
fi`;
}

/** The lines of each source. */
type Sources = Map<string, string[]>;

function bySource(lines: string[]): Sources {
  const sources: Sources = new Map();
  for (const line of lines) {
    const cut = line.indexOf(':');
    const [source, text] = [line.slice(0, cut), line.slice(cut + 1)];
    if (cut > 0 && !sources.get(source)?.push(text)) sources.set(source, [text]);
  }
  return sources;
}

function numberIn(text: string | undefined): number | undefined {
  return text !== undefined && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
}

/** Of KB. BusyBox shortens large ones to `12m` or `1.5g`. */
function bytesIn(text = ''): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([mgt]?)$/.exec(text) ?? [];
  return amount === undefined
    ? undefined
    : Math.round(Number(amount) * 1024 ** (['', 'm', 'g', 't'].indexOf(unit) + 1));
}

const lastPart = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** A name that was cut is whole in the command line, as the program or as the script that it runs. */
function wholeName(name: string, command: string): string {
  if (Buffer.byteLength(name) !== LONGEST_NAME) return name;
  return (
    command
      .split(' ', 3)
      .map(lastPart)
      .find((word) => word.startsWith(name)) ?? name
  );
}

const firstOf = (sources: Sources, source: string): string | undefined => sources.get(source)?.[0]?.trim();
const uptimeOf = (sources: Sources): number | undefined => numberIn(firstOf(sources, 'uptime')?.split(' ')[0]);

function fromProc(sources: Sources, pid: number): Process | undefined {
  const stat = sources.get(`${pid}/stat`)?.join('\n') ?? '';
  const status = sources.get(`${pid}/status`);
  // The name may hold brackets and spaces, but nothing after it does.
  const nameEnd = stat.lastIndexOf(') ');
  const fields = stat.slice(nameEnd + 2).split(' ');
  /** Numbered as in proc(5). */
  const field = (number: number): number | undefined => numberIn(fields[number - 3]);
  const [ppid, startTicks] = [field(4), field(22)];
  if (nameEnd < 0 || !status || ppid === undefined || startTicks === undefined) return undefined;
  const word = (key: string, index: number): string | undefined =>
    status.find((line) => line.startsWith(key))?.split(/\s+/)[index];
  const ticks = numberIn(firstOf(sources, 'ticks')) || 100;
  const booted = numberIn(firstOf(sources, 'stat')?.split(' ')[1]);
  const command = (sources.get(`${pid}/cmdline`) ?? []).join(' ').slice(0, LONGEST_COMMAND).trim();
  return {
    pid,
    ppid,
    name: wholeName(stat.slice(stat.indexOf('(') + 1, nameEnd), command),
    stamp: `proc ${firstOf(sources, 'sys/kernel/random/boot_id') ?? ''} ${startTicks}`,
    command,
    state: stateOf(fields[0] ?? ''),
    uid: numberIn(word('Uid:', 2)),
    gid: numberIn(word('Gid:', 2)),
    memory: bytesIn(word('VmRSS:', 1)) ?? 0,
    virtualMemory: field(23),
    cpuSeconds: ((field(14) ?? 0) + (field(15) ?? 0)) / ticks,
    age: (uptimeOf(sources) ?? 0) - startTicks / ticks,
    started: booted === undefined ? undefined : Math.round((booted + startTicks / ticks) * 1000),
    threads: field(20),
    nice: field(19),
  };
}

function fromPs(sources: Sources, pid: number): Process | undefined {
  const column = (name: string): string | undefined => firstOf(sources, `${pid}/${name}`);
  const [ppid, name, command, start] = [numberIn(column('ppid')), column('comm'), column('args'), column('lstart')];
  if (ppid === undefined || name === undefined || command === undefined) return undefined;
  return {
    pid,
    ppid,
    name: name.startsWith('/') ? lastPart(name) : wholeName(name, command),
    stamp: start ? `lstart ${start}` : `args ${command}`,
    command: command.slice(0, LONGEST_COMMAND),
    state: stateOf((column('stat') ?? column('s') ?? '').charAt(0)),
    uid: numberIn(column('uid')),
    gid: numberIn(column('rgid')),
    // Some cut a long name, which is then better looked up by its id.
    user: column('uid') === undefined ? column('user') : undefined,
    memory: bytesIn(column('rss')),
    virtualMemory: bytesIn(column('vsz')),
    cpu: numberIn(column('pcpu')),
    started: (start && Date.parse(`${start} UTC`)) || undefined,
    nice: numberIn(column('nice')),
  };
}

/** Leaves out the script itself, and what ended while it ran. */
export function parseSnapshot(lines: string[]): Snapshot {
  const sources = bySource(lines);
  const self = numberIn(firstOf(sources, 'self'));
  const uptime = uptimeOf(sources);
  const [listing, read] = uptime === undefined ? [/^(\d+)\/ppid$/, fromPs] : [/^(\d+)\/stat$/, fromProc];
  const processes = [...sources.keys()]
    .flatMap((source) => numberIn(listing.exec(source)?.[1]) ?? [])
    .flatMap((pid) => read(sources, pid) ?? [])
    .filter(({ pid, ppid }) => pid !== self && ppid !== self);
  return { processes, uptime, me: { uid: numberIn(firstOf(sources, 'uid')), user: firstOf(sources, 'user') } };
}
