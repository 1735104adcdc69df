import { createHash } from 'node:crypto';
import { homedir, hostname } from 'node:os';
import { YonderError } from '../../../../app/errors';
import { quoted } from '../../../../app/text/printable';
import { expandHome, localUser } from '../local-files';

/** Values by the letter that follows `%`. */
export type Tokens = Record<string, string>;

interface Names {
  alias: string;
  hostName: string;
  user: string;
  port: number;
  keyAlias?: string;
}

export function tokensFor({ alias, hostName, user, port, keyAlias }: Names): Tokens {
  const local = hostname();
  return {
    C: createHash('sha1').update(`${local}${hostName}${port}${user}`).digest('hex'),
    d: homedir(),
    h: hostName,
    i: String(process.getuid?.() ?? 0),
    k: keyAlias ?? alias,
    L: local.split('.')[0] ?? local,
    l: local,
    n: alias,
    p: String(port),
    r: user,
    u: localUser(),
  };
}

/** A command is never given as `text` to quote, as it may hold a secret. */
function tokenValue(letter: string, tokens: Tokens, text?: string): string {
  const value = letter === '%' ? '%' : tokens[letter];
  if (value !== undefined) return value;
  const message = `The ssh config has the unknown token ${quoted(`%${letter}`)} in ${text === undefined ? 'a command' : quoted(text)}. Write %% for a percent sign.`;
  throw new YonderError('invalid', message);
}

function variableValue(name: string): string {
  const value = process.env[name];
  if (value !== undefined) return value;
  throw new YonderError('invalid', `The ssh config uses the environment variable ${quoted(name)}, which is not set.`);
}

export function expandTokens(text: string, tokens: Tokens): string {
  return text.replace(/%(.?)/gs, (_, letter: string) => tokenValue(letter, tokens, text));
}

export function expandVariables(text: string): string {
  return text.replace(/\$\{([^}]+)\}/g, (_, name: string) => variableValue(name));
}

/** `~`, tokens and `${VARIABLE}`. What one of the last two stands for is not expanded again. */
export function expandPath(text: string, tokens: Tokens): string {
  const [home = ''] = /^~[^\\/]*/.exec(text) ?? [];
  const rest = text
    .slice(home.length)
    .replace(/%(.?)|\$\{([^}]+)\}/gs, (_, letter: string, name?: string) =>
      name ? variableValue(name) : tokenValue(letter, tokens, text),
    );
  return expandHome(home) + rest;
}

const NAME_TOKENS = 'hknr';
// To cmd.exe a percent sign starts a variable; elsewhere it is the zone of an IPv6 address.
const INERT = process.platform === 'win32' ? /^(?!-)[\p{L}\p{N}_.:@+/-]+$/u : /^(?!-)[\p{L}\p{N}_.:@+/%-]+$/u;

/** For a line that a shell will run. No quoting suits every place a token may stand in, so odd names are refused. */
export function expandCommand(command: string, tokens: Tokens): string {
  return command.replace(/%(.?)/gs, (_, letter: string) => {
    const value = tokenValue(letter, tokens);
    if (!NAME_TOKENS.includes(letter) || INERT.test(value)) return value;
    const message = `The ssh config would pass ${quoted(value)} to a command, which could take it for code or an option. Use a name of letters, digits, dots and dashes that does not begin with a dash.`;
    throw new YonderError('invalid', message);
  });
}
