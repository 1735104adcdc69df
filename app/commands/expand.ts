import { expandForPosix } from './expand-posix';
import { expandForWindows } from './expand-windows';
import type { CommandContext } from './variables';

export type { CommandContext } from './variables';

/**
 * Fills in a command's variables, each quoted for where it stands, so that no value is run as code.
 * Unknown variables and `$$` stay as typed. Throws a YonderError where a value can't be made safe.
 */
export function expandCommand(template: string, context: CommandContext): string {
  return context.shell === 'posix' ? expandForPosix(template, context) : expandForWindows(template, context);
}
