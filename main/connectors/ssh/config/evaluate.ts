import { isIP } from 'node:net';
import { localUser } from '../local-files';
import { type Condition, type Criterion, isOnNetwork } from './conditions';
import type { Section } from './config-files';
import { mergeOptions, type Options } from './options';
import { isLiteral, matchesList } from './patterns';
import { expandCommand, expandTokens, tokensFor } from './tokens';

/** Runs the command of a `Match exec` and tells whether it succeeded. */
type RunCommand = (command: string) => Promise<boolean>;

interface Pass {
  alias: string;
  /** What Host lines are matched against. */
  host: string;
  final: boolean;
  options: Options;
  run?: RunCommand;
}

export interface Evaluation {
  hostName: string;
  options: Options;
  /** The first bad line that applies to the host. */
  fault?: string;
}

/** The only hosts for which a condition can hold, where its Host line spells them out. */
function namesOf(condition: Condition | undefined): string[] | undefined {
  if (!condition) return undefined;
  const wanted = condition.hosts?.filter((pattern) => !pattern.startsWith('!'));
  return wanted?.every(isLiteral) ? wanted : namesOf(condition.parent);
}

function hostNameOf({ alias, host, final, options }: Pass): string {
  return final || options.hostname === undefined ? host : expandTokens(options.hostname, { h: alias });
}

/** Undefined where it would take a command and none may be run. */
async function test({ name, value }: Criterion, pass: Pass): Promise<boolean | undefined> {
  const { alias, options } = pass;
  const matchesHost = (host: string): boolean => matchesList(host.toLowerCase(), value.toLowerCase().split(','));
  switch (name) {
    case 'all':
      return true;
    case 'canonical':
    case 'final':
      return pass.final;
    case 'host':
      return matchesHost(hostNameOf(pass));
    case 'originalhost':
      return matchesHost(alias);
    case 'user':
      return matchesList(options.user ?? localUser(), value.split(','));
    case 'localuser':
      return matchesList(localUser(), value.split(','));
    case 'tagged':
      return matchesList(options.tag ?? '', value.split(','));
    case 'localnetwork':
      return isOnNetwork(value);
    default: {
      const hostName = hostNameOf(pass);
      const { user = localUser(), port = 22, hostkeyalias: keyAlias = hostName } = options;
      return pass.run?.(expandCommand(value, tokensFor({ alias, hostName, user, port, keyAlias })));
    }
  }
}

async function holds({ hosts, criteria }: Condition, pass: Pass): Promise<boolean> {
  if (hosts) return matchesList(pass.host, hosts);
  for (const criterion of criteria ?? []) {
    if ((await test(criterion, pass)) !== !criterion.negated) return false;
  }
  return criteria !== undefined;
}

/** Applies sections to hosts in OpenSSH's order. A host costs nothing for the sections that name only others. */
export class Evaluator {
  private readonly general: number[] = [];
  private readonly byName = new Map<string, number[]>();
  private readonly hasFinalPass: boolean;

  constructor(private readonly sections: Section[]) {
    for (const [index, { condition }] of sections.entries()) {
      const names = namesOf(condition);
      if (!names) this.general.push(index);
      for (const name of new Set(names)) {
        if (!this.byName.get(name)?.push(index)) this.byName.set(name, [index]);
      }
    }
    this.hasFinalPass = sections.some(({ condition }) => condition?.criteria?.some(({ name }) => name === 'final'));
  }

  /** `given` wins, as ssh's command line does. Without `run`, no block that needs a command applies. */
  async evaluate(alias: string, given: Options, run?: RunCommand): Promise<Evaluation> {
    const options = { ...given };
    const first = { alias, host: alias, final: false, options, run };
    const fault = await this.apply(first);
    const spelled = hostNameOf(first);
    const hostName = isIP(spelled) ? spelled : spelled.toLowerCase();
    const laterFault = this.hasFinalPass ? await this.apply({ ...first, host: hostName, final: true }) : undefined;
    return { hostName, options, fault: fault ?? laterFault };
  }

  private async apply(pass: Pass): Promise<string | undefined> {
    // A condition is decided once, at its own line, which comes before every section that depends on it.
    const decided = new Map<Condition | undefined, boolean>([[undefined, true]]);
    let fault: string | undefined;
    for (const index of [...this.general, ...(this.byName.get(pass.host) ?? [])].sort((a, b) => a - b)) {
      const { condition, options, fault: own } = this.sections[index] as Section;
      if (condition && !decided.has(condition)) {
        decided.set(condition, decided.get(condition.parent) === true && (await holds(condition, pass)));
      }
      if (!decided.get(condition)) continue;
      mergeOptions(pass.options, options);
      fault ??= own;
    }
    return fault;
  }
}
