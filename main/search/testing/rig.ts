import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SearchQuery, SearchScope } from '../../../app/contract/search';
import type { SearchReport } from '../../../app/search/model';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { SFTP_SERVER, Sshd } from '../../../e2e/hosts/sshd';
import { UNATTENDED } from '../../host/client';
import { Host } from '../../host/host';
import { search } from '../search';

const which = (name: string) => execFileSync('which', [name], { encoding: 'utf8' }).trim();

/** A server whose user logs in to `shell`, and has only these `tools`, or BusyBox's in their place. */
export async function serverWith(shell: string, tools: string[], busybox = false) {
  const bin = scratchFolder('bin');
  for (const tool of tools) symlinkSync(which(busybox ? 'busybox' : tool), join(bin, tool));
  const server = await Sshd.start({
    config: [`SetEnv PATH=${bin}`],
    sftp: `/usr/bin/env ${SFTP_SERVER.replace('exec ', '')}`,
  });
  const passwd = join(server.folder, 'passwd');
  writeFileSync(passwd, readFileSync(passwd, 'utf8').replace('/bin/sh', which(shell)));
  return server;
}

export async function rigOf(blocks: string[]) {
  const sshConfig = join(writeTree(scratchFolder('config'), { config: blocks.join('\n') }), 'config');
  const host = await Host.start({ dataFolder: scratchFolder('data'), sshConfig, builtins: [] });
  const client = { ui: UNATTENDED, stays: false, reveal() {}, offerUndo() {} };
  const request = { host, client, signal: new AbortController().signal };
  const idOf = (name: string) => host.explorer.connectionNamed(name)?.id ?? name;
  const at = (name: string, path: string): SearchScope => [{ kind: 'path', connection: idOf(name), path }];

  async function find(query: SearchQuery, scope: SearchScope, limit = Number.POSITIVE_INFINITY) {
    const reports: SearchReport[] = [];
    const summary = await search(host, { query, scope, limit }, request, (report) => void reports.push(report));
    const byPath = (a: { path?: string }, b: { path?: string }) =>
      Number(`${a.path}` > `${b.path}`) - Number(`${a.path}` < `${b.path}`);
    const files = reports.flatMap((report) => report.files).sort(byPath);
    return {
      summary,
      files,
      matches: files.flatMap(({ path, matches }) => matches.map((match) => ({ path, ...match }))),
      problems: reports.flatMap((report) => report.problems).sort(byPath),
      hosts: Object.fromEntries(reports.flatMap((report) => report.hosts).map((state) => [state.connection, state])),
    };
  }
  return { host, request, idOf, at, find };
}
