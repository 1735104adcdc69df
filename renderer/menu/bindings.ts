import { type KeyPress, matchesAccelerator } from '../../app/menus/accelerators';
import { isMac } from '../host/store';

/** What some keys do. The sheet of shortcuts lists the same objects that the views go by. */
export interface Binding {
  label: string;
  keys: readonly string[];
}

/** What the window does by itself, whatever is selected. The palette and the menu bar offer it. */
export interface Command extends Binding {
  id: string;
  run(): void;
}

/** The keys of an action's accelerator on this system. A Mac deletes with Cmd+Backspace. */
export function keysFor(accelerator: string | undefined): string[] {
  if (!accelerator) return [];
  return isMac && /^(Shift\+)?Delete$/.test(accelerator)
    ? [`Mod+${accelerator.replace('Delete', 'Backspace')}`, accelerator]
    : [accelerator];
}

export function isPressed({ keys }: Pick<Binding, 'keys'>, event: KeyPress): boolean {
  return keys.some((accelerator) => matchesAccelerator(accelerator, event, isMac));
}

export function pressedIn<Name extends string>(bindings: Record<Name, Binding>, event: KeyPress): Name | undefined {
  return (Object.keys(bindings) as Name[]).find((name) => isPressed(bindings[name], event));
}
