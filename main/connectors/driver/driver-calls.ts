import { hasCode, toErrorData, YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';
import { isRefusalCode, Refusal } from '../files/refusal';

const LONGEST_NAME = 255;

/** A driver's error as a system call's. */
export function refuse(error: unknown): never {
  const { code, message } = toErrorData(error);
  if (isRefusalCode(code)) throw new Refusal(code, (error as Error).message ? message.replace(/\.$/, '') : undefined);
  throw hasCode(error, 'cancelled', 'plugin') ? error : new YonderError(code, printable(message), { cause: error });
}

export function checkNames(path: string): void {
  if (path.split('/').some((name) => name.length > LONGEST_NAME)) throw new Refusal('invalid');
}

let lastId = 0;

/** Numbers that stand for the names of owners and groups. They are negative, and so equal no other system's. */
export class OwnerIds {
  private readonly ids = new Map<string, number>();
  private readonly names = new Map<number | undefined, string>();

  idOf(name: string): number {
    const id = this.ids.get(name) ?? --lastId;
    this.ids.set(name, id);
    this.names.set(id, name);
    return id;
  }

  nameOf(id: number | undefined): string | undefined {
    return this.names.get(id);
  }
}
