export interface KeyPress {
  key: string;
  code: string;
  ctrlKey: boolean;
  altKey: boolean;
  shiftKey: boolean;
  metaKey: boolean;
}

/** Maps each name, and each of its other spellings, in lower case to the name. */
function spellings(names: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(names).flatMap(([name, others]) =>
      `${name.toLowerCase()} ${others}`
        .trim()
        .split(' ')
        .map((spelling) => [spelling, name] as const),
    ),
  );
}

const ORDER = ['Mod', 'Ctrl', 'Alt', 'Shift', 'Meta'];
const MODIFIERS = spellings({
  Mod: 'm1 cmdorctrl commandorcontrol',
  Ctrl: 'control m4',
  Alt: 'option m3',
  Shift: 'm2',
  Meta: 'cmd command super win',
});
// Named as in a keyboard event, but for Space.
const KEYS = spellings({
  Enter: 'return cr',
  Escape: 'esc',
  Delete: 'del',
  Backspace: 'bs',
  Insert: 'ins',
  Tab: '',
  Space: '',
  Home: '',
  End: '',
  PageUp: 'page_up pgup',
  PageDown: 'page_down pgdn',
  ArrowUp: 'up arrow_up',
  ArrowDown: 'down arrow_down',
  ArrowLeft: 'left arrow_left',
  ArrowRight: 'right arrow_right',
});
const MAC_SYMBOLS: Record<string, string> = { Ctrl: '⌃', Alt: '⌥', Shift: '⇧', Meta: '⌘' };
const ARROWS: Record<string, string> = { ArrowUp: '↑', ArrowDown: '↓', ArrowLeft: '←', ArrowRight: '→' };

function parse(text: string): { modifiers: Set<string>; key: string } | undefined {
  // The last character is never a separator, so that `Ctrl++` is Ctrl and the plus key.
  const parts = text
    .trim()
    .split(/\+(?!$)/)
    .map((part) => part.trim().toLowerCase());
  const last = parts.pop() ?? '';
  // The capital of `ß` is two letters.
  const capital = last.toUpperCase().length === last.length ? last.toUpperCase() : last;
  const key = KEYS.get(last) ?? (/^(.|f([1-9]|1\d|2[0-4]))$/.test(last) ? capital : undefined);
  const modifiers = new Set(parts.map((part) => MODIFIERS.get(part) ?? ''));
  return key === undefined || modifiers.has('') ? undefined : { modifiers, key };
}

function parseFor(text: string, isMac: boolean): ReturnType<typeof parse> {
  const parsed = parse(text);
  if (parsed?.modifiers.delete('Mod')) parsed.modifiers.add(isMac ? 'Meta' : 'Ctrl');
  return parsed;
}

/** The one spelling of a key combination, or undefined if `text` is none. */
export function normalizeAccelerator(text: string): string | undefined {
  const parsed = parse(text);
  return parsed && [...ORDER.filter((name) => parsed.modifiers.has(name)), parsed.key].join('+');
}

export function matchesAccelerator(accelerator: string, event: KeyPress, isMac: boolean): boolean {
  const parsed = parseFor(accelerator, isMac);
  if (!parsed) return false;
  const { modifiers, key } = parsed;
  // Some keyboards need Shift to type a sign at all.
  const shiftFits = event.shiftKey === modifiers.has('Shift') || (event.shiftKey && /^[^\p{L}\p{N}]$/u.test(key));
  if (!shiftFits || event.ctrlKey !== modifiers.has('Ctrl')) return false;
  if (event.altKey !== modifiers.has('Alt') || event.metaKey !== modifiers.has('Meta')) return false;
  if ((event.key === ' ' ? 'Space' : event.key).toUpperCase() === key.toUpperCase()) return true;
  // Option, Shift and other alphabets change what a key types. Then its place on the keyboard decides.
  if (event.code === `Digit${key}`) return !/^[a-z0-9]$/i.test(event.key);
  return event.code === `Key${key}` && !/^[ -~]$/.test(event.key);
}

export function displayAccelerator(accelerator: string, isMac: boolean): string {
  const parsed = parseFor(accelerator, isMac);
  if (!parsed) return accelerator;
  const modifiers = ORDER.filter((name) => parsed.modifiers.has(name));
  const key = ARROWS[parsed.key] ?? parsed.key;
  return isMac ? modifiers.map((name) => MAC_SYMBOLS[name]).join('') + key : [...modifiers, key].join('+');
}
