import type { ReactNode } from 'react';
import type { SearchProblem } from '../../app/search/model';
import { printable } from '../../app/text/printable';
import { useExplorer } from '../host/store';
import { Icon } from '../widgets/Icon';
import { hostName } from './scope';

/** Why the whole of it failed, and why each host did that was left out. */
export function HostProblems({ problems, error }: { problems: readonly SearchProblem[]; error?: string }): ReactNode {
  const explorer = useExplorer();
  const ofHosts = problems
    .filter(({ path }) => path === undefined)
    .map(({ connection, message }) => `${hostName(explorer, connection)}: ${message}`);
  return (
    <div className="host-problems">
      {[...new Set(error ? [error, ...ofHosts] : ofHosts)].map((text) => (
        <p key={text} className="note error" role="alert">
          <Icon name="error" />
          {printable(text)}
        </p>
      ))}
    </div>
  );
}
