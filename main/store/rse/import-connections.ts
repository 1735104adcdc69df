import { shortSystemTypeId } from '../../../app/menus/system-types';
import type { ConnectionFields } from '../../../app/profiles/editor';
import { type Connection, LOCAL_CONNECTION_ID } from '../../../app/profiles/model';
import { printable, quoted } from '../../../app/text/printable';
import { ALREADY_THERE, type ImportRun, settleName } from './import-run';
import type { RseConnection, RseProfile, RseSubsystem } from './source';

const OVER_SSH = ['linux', 'unix', 'windows', 'ssh'];

/** The system type here, and the subsystem whose port and user id go with it. */
function routeOf({ systemType: written = 'linux', subsystems }: RseConnection): {
  systemType: string;
  subsystem?: RseSubsystem;
} {
  const given = shortSystemTypeId(written).replace(/^aix$/i, 'unix');
  const first = (ids: RegExp): RseSubsystem | undefined =>
    subsystems.find(({ configuration }) => ids.test(configuration));
  const ssh = first(/^(ssh|scp)\.files$/) ?? first(/^ssh\./);
  const ftp = first(/^ftp\.files$/);
  if (ssh) return { systemType: OVER_SSH.includes(given) ? given : 'ssh', subsystem: ssh };
  if (ftp) return { systemType: 'ftp', subsystem: ftp };
  // The port of a DStore server is not that of the host's SSH server.
  return { systemType: given, subsystem: OVER_SSH.includes(given) ? undefined : subsystems[0] };
}

function isSameHost(existing: Connection, wanted: ConnectionFields): boolean {
  const { configured } = existing;
  const isFtp = wanted.systemType === 'ftp';
  const usualPort = isFtp ? 21 : 22;
  return (
    existing.origin !== 'local' &&
    [existing.host, configured?.hostName].some((host) => host?.toLowerCase() === wanted.host) &&
    (existing.systemType === 'ftp') === isFtp &&
    (existing.port === wanted.port ||
      (existing.port ?? configured?.port ?? usualPort) === (wanted.port ?? usualPort)) &&
    (wanted.user === undefined || wanted.user === (existing.user ?? configured?.user))
  );
}

function describe({ name, user, host, port, systemType = '' }: ConnectionFields): string {
  const address = `${user ? `${user}@` : ''}${host}${port ? `:${port}` : ''}`;
  const note = OVER_SSH.includes(systemType) ? '' : `, of the system type ${quoted(systemType)}`;
  return `Connection ${quoted(name)} to ${printable(address)}${note}`;
}

/** Answers the id of the connection that stands for it, which may have been there before. */
export function importConnection(run: ImportRun, profile: RseProfile, source: RseConnection): string | undefined {
  const { systemType, subsystem } = routeOf(source);
  const skip = (reason: string, id?: string): string | undefined => {
    run.skip('connection', source.name, reason);
    return id;
  };
  if (systemType === 'local') return skip("It is Yonder's own Local, which gets its filters.", LOCAL_CONNECTION_ID);
  if (source.host === undefined) return skip('It has no host name.');
  const { description, charset, offline } = source;
  // RSE stores host names in capitals.
  const host = source.host.toLowerCase();
  const user = subsystem?.user ?? source.user;
  const wanted = { name: source.name, host, port: subsystem?.port, user, systemType, description, charset, offline };

  return run.attempt('connection', source.name, () => {
    const profileId = run.profileId(profile);
    const { name, existing } = settleName(
      source.name,
      (candidate) => run.editor.inventory.connectionNamed(candidate),
      (holder) => isSameHost(holder, wanted),
    );
    if (existing) return skip(ALREADY_THERE, existing.id);
    const id = run.editor.addConnection({ ...wanted, name }, profileId);
    run.report.connections++;
    run.report.added.push(describe({ ...wanted, name }));
    const other = source.subsystems.find(({ configuration }) => /^(ftp|dstore)\..*files$/.test(configuration));
    if (other && OVER_SSH.includes(systemType)) {
      run.skip('setting', `${source.name}/${other.configuration}`, 'Its files are opened over SFTP instead.');
    }
    return id;
  });
}
