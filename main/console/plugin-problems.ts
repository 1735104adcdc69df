import type { FileProblem, Problems } from '../../app/api/types/console';
import { describeProblem, MOST_PROBLEMS, positionOf, type ReportedProblem, SEVERITIES } from '../../app/console/model';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import type { Client } from '../host/client';
import type { Host } from '../host/host';
import { boardOf } from './board';
import { withinLimits } from './run-problems';

function checked(host: Host, problem: FileProblem, defaultConnection: string): ReportedProblem {
  const { connection: name, path, message, severity = 'error' } = problem ?? {};
  if (typeof path !== 'string' || path === '' || typeof message !== 'string')
    throw new YonderError('invalid', 'A problem needs "path" and "message", as text.');
  if (!SEVERITIES.includes(severity))
    throw new YonderError('invalid', `"severity" must be error, warning or info, not ${quoted(String(severity))}.`);
  const connection = name === undefined ? defaultConnection : host.explorer.connectionNamed(name)?.id;
  if (!connection) throw new YonderError('not-found', `There is no connection ${quoted(String(name))}.`);
  return withinLimits({ connection, path, ...positionOf(problem), severity, message });
}

export function problemsFor(host: Host, client: Client, connection: string): Problems {
  return {
    async report(owner, reported) {
      if (typeof owner !== 'string' || owner === '' || !Array.isArray(reported))
        throw new YonderError('invalid', 'Problems are reported with the name of an owner, and a list.');
      const problems = reported.slice(0, MOST_PROBLEMS).map((problem) => checked(host, problem, connection));
      boardOf(host).put({
        owner: `plug-in:${owner}`,
        source: owner,
        problems,
        omitted: reported.length - problems.length,
      });
      if (client.stays) return;
      // Anything but `info` goes to standard error.
      for (const problem of problems)
        await client.ui.message(describeProblem(problem), problem.severity === 'error' ? 'error' : 'warning');
    },
  };
}
