import type { Json } from '../../../app/api/types/common';
import type { AdapterAction, AdapterContext, Resource } from '../../../app/api/types/resources';
import type { Subsystem, SubsystemContext } from '../../../app/api/types/subsystems';
import { YonderError } from '../../../app/errors';
import { compileGenericName } from '../../../app/patterns/generic-name';
import { quoted } from '../../../app/text/printable';
import type { SshService } from '../../connectors/ssh/ssh-service';
import { askForTunnel } from './form';
import { TUNNEL_OBJECT } from './object-type';
import { PROPERTIES, TYPE, toResource } from './resources';
import { Runner } from './runner';
import type { SavedTunnel } from './saved';
import { configuredTunnels, savedTunnel, type Tunnel } from './tunnel';

/** A subsystem may be made anew while its tunnels run. */
const runners = new WeakMap<SshService, Runner>();

const NAME_PANE: NonNullable<Subsystem['filterPanes']>[string] = {
  fields: [{ id: 'name', label: 'Name', type: 'text', value: '*', hint: '* is any text, and ? is one character.' }],
  parse: (name) => ({ name }),
  print: ({ name }) => String(name ?? '').trim() || '*',
};

class Tunnels {
  private readonly runner: Runner;

  constructor(private readonly context: SubsystemContext<SshService>) {
    this.runner = runners.get(context.service) ?? new Runner(context.service);
    runners.set(context.service, this.runner);
    this.runner.onChange = (absoluteName) => context.publish({ kind: 'changed', absoluteName });
  }

  async list(pattern: string, signal: AbortSignal): Promise<Resource[]> {
    const matches = compileGenericName(pattern.trim() || '*', false);
    const resources = (await this.all(signal)).map((tunnel) => toResource(tunnel, this.runner.statusOf(tunnel.id)));
    return resources.filter(({ name }) => matches(name));
  }

  async create(context: AdapterContext): Promise<void> {
    const answer = await askForTunnel(this.context.connection, context);
    if (!answer) return;
    const tunnel = await this.save(answer.data);
    this.context.publish({ kind: 'created', absoluteName: tunnel.id });
    if (answer.start) await this.runner.start(tunnel, context.signal);
  }

  /** One that fails does not hold up the others. */
  async start(resources: Resource[], { signal }: AdapterContext): Promise<void> {
    const tunnels = await this.all(signal);
    const starts = resources.map(async (resource) => {
      if (!this.isActive(resource.absoluteName)) await this.runner.start(this.pick(tunnels, resource), signal);
    });
    await Promise.allSettled(starts);
    await Promise.all(starts);
  }

  stop(resources: Resource[]): void {
    for (const { absoluteName } of resources) this.runner.stop(absoluteName);
  }

  async edit(resource: Resource, context: AdapterContext): Promise<void> {
    const { id, saved } = this.pick(await this.saved(), resource);
    const answer = await askForTunnel(this.context.connection, context, saved?.data);
    if (!answer) return;
    const tunnel = await this.save(answer.data, saved && { id: saved.id, profile: saved.profile });
    if (this.isActive(id)) await this.runner.start(tunnel, context.signal);
    else {
      // An earlier failure no longer applies.
      this.runner.stop(id);
      this.context.publish({ kind: 'changed', absoluteName: id });
    }
  }

  async delete({ absoluteName }: Resource): Promise<void> {
    const saved = (await this.saved()).find(({ id }) => id === absoluteName)?.saved;
    if (saved) await this.context.profileObjects.remove(TUNNEL_OBJECT, saved.id);
    this.runner.stop(absoluteName);
    this.context.publish({ kind: 'deleted', absoluteName });
  }

  private isActive(id: string): boolean {
    return this.runner.active.some((tunnel) => tunnel.id === id);
  }

  private pick(tunnels: Tunnel[], { absoluteName, name }: Resource): Tunnel {
    const tunnel = tunnels.find(({ id }) => id === absoluteName);
    if (!tunnel) throw new YonderError('not-found', `The tunnel ${quoted(name)} is no longer defined.`);
    return tunnel;
  }

  private async save(data: SavedTunnel, place?: { id: string; profile: string }): Promise<Tunnel> {
    const id = await this.context.profileObjects.put(TUNNEL_OBJECT, data as Record<string, Json>, place);
    const stored = (await this.saved()).find(({ saved }) => saved?.id === id);
    return stored ?? savedTunnel({ id, profile: place?.profile ?? '', data });
  }

  private async saved(): Promise<Tunnel[]> {
    return (await this.context.profileObjects.list(TUNNEL_OBJECT))
      .map(({ id, profile, instance }) => ({ id, profile, data: instance as SavedTunnel }))
      .filter(({ data }) => data.connection === this.context.connection.id)
      .map(savedTunnel);
  }

  /** One that runs shows as it was started, even if its definition has changed or gone, so that it can be stopped. */
  private async all(signal: AbortSignal): Promise<Tunnel[]> {
    const defined = [...configuredTunnels(await this.context.service.settings({ signal })), ...(await this.saved())];
    return [...new Map([...defined, ...this.runner.active].map((tunnel) => [tunnel.id, tunnel])).values()];
  }
}

export function createSubsystem(context: SubsystemContext<SshService>): Subsystem {
  const tunnels = new Tunnels(context);
  const actions: AdapterAction[] = [
    {
      id: 'ssh.tunnels.start',
      label: 'Start',
      tooltip: 'Starts to listen.',
      icon: 'play',
      enablesFor: '+',
      enabledWhen: { active: false },
      run: (resources, options) => tunnels.start(resources, options),
    },
    {
      id: 'ssh.tunnels.stop',
      label: 'Stop',
      tooltip: 'Stops listening, and ends the connections through the tunnel.',
      icon: 'stop',
      enablesFor: '+',
      enabledWhen: { active: true },
      run: (resources) => tunnels.stop(resources),
    },
  ];
  const edit: AdapterAction = {
    id: 'ssh.tunnels.edit',
    label: 'Edit…',
    tooltip: 'Changes the tunnel. One that runs starts again.',
    icon: 'edit',
    enablesFor: '1',
    run: ([resource], options) => resource && tunnels.edit(resource, options),
  };
  const common = { displayType: 'Tunnel', icon: 'cable', properties: PROPERTIES };
  return {
    adapters: {
      [TYPE.configured]: { ...common, actions },
      [TYPE.saved]: { ...common, actions: [...actions, edit], delete: (resource) => tunnels.delete(resource) },
    },
    resolveFilterString: (pattern, { signal }) => tunnels.list(pattern, signal),
    filterPanes: { tunnel: NAME_PANE },
    actions: [
      {
        id: 'ssh.tunnels.new',
        label: 'Tunnel…',
        menubarPath: 'menu.new/additions',
        tooltip: 'Forwards a port through this connection.',
        icon: 'plus',
        run: (_, options) => tunnels.create(options),
      },
    ],
  };
}
