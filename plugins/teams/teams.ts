import type { ResourceChange, SubsystemContext } from '../../app/api';
import type { TeamsService } from './connector';
import { Names } from './names';
import { changesOf } from './resources';
import type { Roster } from './roster';
import type { RosterFile } from './roster-file';

/** The teams of one connection. Every change goes through here, so every view follows it. */
export class Teams {
  readonly names: Names;
  private readonly file: RosterFile;
  private readonly publish: (change: ResourceChange) => void;

  constructor({ service, caseSensitive, publish }: SubsystemContext<TeamsService>) {
    this.names = new Names(caseSensitive);
    this.file = service.roster;
    this.publish = publish;
  }

  read(signal: AbortSignal): Promise<Roster> {
    return this.file.read(signal);
  }

  /** `announced` is the absolute name of a resource that Yonder itself tells the views about. */
  async change(edit: (roster: Roster) => void, signal: AbortSignal, announced?: string): Promise<Roster> {
    const change = await this.file.change(edit, signal);
    for (const event of changesOf(change)) if (event.absoluteName !== announced) this.publish(event);
    return change.after;
  }
}
