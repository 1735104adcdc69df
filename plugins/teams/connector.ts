import type { ConnectContext, ConnectorService, ConnectorServiceManager, Remote } from '../../app/api';
import { RosterFile } from './roster-file';

/** The link of Teams. A subsystem with a server of its own would open its socket here. */
export class TeamsService implements ConnectorService {
  readonly roster: RosterFile;

  constructor(private readonly remote: Remote) {
    this.roster = new RosterFile(remote.files, remote.connection.name);
  }

  /** The roster is reached through the connection's files, whose first use logs in. */
  async connect({ signal }: ConnectContext): Promise<void> {
    await this.remote.files.home({ signal });
  }

  /** The link to the files belongs to Files, and stays up. */
  disconnect(): void {}
}

export const teamsServiceManager: ConnectorServiceManager<TeamsService> = {
  id: 'yonder.teams',
  createService: (_connection, remote) => new TeamsService(remote),
};
