import { quoted } from '../../../app/text/printable';

const LONGEST_NAME = 255;

/** A sentence if no file can have this name. */
export function nameProblem(name: string, onWindows: boolean): string | undefined {
  if (name === '') return 'Enter a name.';
  if (name === '.' || name === '..') return `${quoted(name)} cannot be a name.`;
  if (name.length > LONGEST_NAME) return `A name can have ${LONGEST_NAME} characters at most.`;
  const forbidden = (onWindows ? /[/\\:*?"<>|\p{Cc}]/u : /[/\0]/).exec(name)?.[0];
  if (forbidden) return `A name${onWindows ? ' on Windows' : ''} cannot have ${quoted(forbidden)} in it.`;
  if (!onWindows) return undefined;
  if (/[. ]$/.test(name)) return 'A name on Windows cannot end in a dot or a space.';
  const device = /^(con|prn|aux|nul|com[1-9]|lpt[1-9])(?=\.|$)/i.exec(name)?.[0];
  return device && `Windows keeps the name ${quoted(device)} for a device.`;
}
