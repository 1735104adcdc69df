import { printable } from '../text/printable';
import { LOCAL_CONNECTION_ID } from './model';

const CONFIG_HOST = 'ssh-config:';
const DEFAULT = 'default:';
const LONGEST_ID = 1000;

/** Unique, not secret. */
export function newId(): string {
  const part = (): string =>
    Math.floor(Math.random() * 36 ** 8)
      .toString(36)
      .padStart(8, '0');
  return part() + part();
}

/** Ids are keys of plain objects, so what every object inherits can't be one. */
export function isValidId(id: string): boolean {
  return id !== '' && id.length <= LONGEST_ID && !(id in Object.prototype) && printable(id) === id;
}

const withoutColons = (family: string): string => family.replaceAll('%', '%25').replaceAll(':', '%3A');

export function configHostId(alias: string): string {
  return CONFIG_HOST + alias;
}

export function aliasOf(connectionId: string): string | undefined {
  return connectionId.startsWith(CONFIG_HOST) ? connectionId.slice(CONFIG_HOST.length) : undefined;
}

export function defaultPoolId(family: string): string {
  return DEFAULT + withoutColons(family);
}

export function privatePoolId(connectionId: string, family: string): string {
  return `private:${withoutColons(family)}:${connectionId}`;
}

/** What the id of a default or private pool says. */
export function parsePoolId(id: string): { family: string; owner?: string } | undefined {
  const [, ofDefault, ofPrivate, owner] = /^(?:default:([^:]+)|private:([^:]+):(.+))$/.exec(id) ?? [];
  const family = (ofDefault ?? ofPrivate)?.replaceAll('%3A', ':').replaceAll('%25', '%');
  return family === undefined ? undefined : { family, owner };
}

/** Whether it names something of this machine, which only the own profile may hold. */
export function isOwnId(id: string): boolean {
  const subject = parsePoolId(id)?.owner ?? id;
  return subject === LOCAL_CONNECTION_ID || subject.startsWith(CONFIG_HOST) || id.startsWith(DEFAULT);
}
