import type { FileProvider } from '../../../app/api/types/files';
import { YonderError } from '../../../app/errors';
import { needsHome, resolvePath } from '../../../app/files/paths';
import { printable } from '../../../app/text/printable';
import type { Place } from '../../../app/transfers/model';
import { parseLocation } from '../../host/locations';
import type { Reach } from '../../transfers/reach';
import type { CliRequest } from '../context';

export interface Located extends Place {
  provider: FileProvider;
  /** As it was typed. */
  text: string;
}

export function reachOf({ host }: CliRequest): Reach {
  return (connection, { ui, signal }) => host.session(connection).files(ui, signal);
}

export async function locate(request: CliRequest, text: string): Promise<Located> {
  const { host, client, signal } = request;
  const { connection, path } = await parseLocation(host, text, request);
  const { provider } = await reachOf(request)(connection, { ui: client.ui, signal });
  const home = needsHome(path) ? await provider.home({ signal }) : '/';
  return { connection, provider, text, path: resolvePath(path, home) };
}

export function locateAll(request: CliRequest, texts: string[]): Promise<Located[]> {
  return Promise.all(texts.map((text) => locate(request, text)));
}

/** `.`, `a/..` and `host:` name a folder without giving its name. */
export function isNameless({ text }: Located): boolean {
  return /(^|[/:])\.\.?\/*$|^[^/]*:$/.test(text);
}

/** Prints each on a line of standard error, and fails the command if there is any. */
export function failWith(problems: readonly string[]): void {
  for (const problem of problems.slice(0, -1)) process.stderr.write(`${printable(problem)}\n`);
  const last = problems.at(-1);
  if (last) throw new YonderError('failed', last);
}
