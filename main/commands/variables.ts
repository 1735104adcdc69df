import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';

export function checkVariableName(name: string): void {
  if (/^[a-z_]\w*$/i.test(name)) return;
  throw new YonderError('invalid', `${quoted(name)} is not a name for a variable. Use letters, digits and _.`);
}

/** The value is taken as it stands. */
export function parseVariable(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at < 0) throw new YonderError('invalid', `${quoted(text)} has no value. Write NAME=value.`);
  const name = text.slice(0, at).trim();
  checkVariableName(name);
  return [name, text.slice(at + 1)];
}

/** One `NAME=value` a line, as pasted from a script or an .env file: `export`, quotes and comments are taken off. */
export function parseVariables(text: string): Record<string, string> {
  const lines = text.split('\n').map((line) => line.trim().replace(/^export\s+(?=\w)/, ''));
  const pairs = lines.filter((line) => line !== '' && !line.startsWith('#')).map(parseVariable);
  return Object.fromEntries(pairs.map(([name, value]) => [name, value.trim().replace(/^(["'])(.*)\1$/s, '$2')]));
}

export function printVariables(env: Record<string, string>): string {
  const lines = Object.entries(env).map(
    ([name, value]) => `${name}=${/^[\s"']|\s$/.test(value) ? `"${value}"` : value}`,
  );
  return lines.join('\n');
}
