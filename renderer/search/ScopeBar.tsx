import { X } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { createPortal } from 'react-dom';
import type { SearchScope } from '../../app/contract/search';
import { isRootPath, parentPath } from '../../app/files/paths';
import type { Explorer } from '../../app/tree/explorer';
import { BrowseDialog } from '../forms/BrowseDialog';
import { useExplorer } from '../host/store';
import { IconButton } from '../widgets/IconButton';
import { describePart, distinct, hostName, type ScopePart } from './scope';

interface Choice {
  label: string;
  parts: SearchScope;
  /** The connection on which a folder is yet to be picked. */
  browse?: string;
}

/** One step wider than a part: the folder above it, or the same filter on each host that has it. */
function widerThan(explorer: Explorer, part: ScopePart): Choice[] {
  if (part.kind === 'path' && !isRootPath(part.path)) {
    const above = { ...part, path: parentPath(part.path) };
    return [{ label: describePart(explorer, above), parts: [above] }];
  }
  const filter = part.kind === 'filter' ? explorer.inventory.filter(part.filter) : undefined;
  const users = filter ? explorer.inventory.usersOf(filter.pool) : [];
  if (part.kind !== 'filter' || users.length < 2) return [];
  const parts = users.map(({ id }) => ({ ...part, connection: id })).filter((node) => explorer.exists(node));
  return [{ label: `${filter?.name} on all its hosts`, parts }];
}

function choicesFor(explorer: Explorer, scope: SearchScope): [group: string, choices: Choice[]][] {
  const { inventory } = explorer;
  const single = (part: ScopePart): Choice => ({ label: describePart(explorer, part), parts: [part] });
  const hosts = explorer.connections.flatMap(({ id }) => explorer.filesOf(id) ?? []);
  const families = new Set(hosts.map((files) => explorer.familyOf(files)));
  const pools = inventory.pools.filter(
    ({ id, family, role }) => role === 'named' && families.has(family) && inventory.usersOf(id).length > 0,
  );
  const [only, ...others] = scope;
  return [
    ['Wider', only && others.length === 0 ? widerThan(explorer, only) : []],
    ['Filter pools', pools.map(({ id }) => single({ kind: 'poolEverywhere', pool: id }))],
    ['Hosts', hosts.map(({ connection }) => single({ kind: 'connection', connection }))],
    [
      'Folders',
      hosts.map(({ connection }) => ({
        label: `A folder on ${hostName(explorer, connection)}…`,
        parts: [],
        browse: connection,
      })),
    ],
  ];
}

function Picker({
  label,
  scope,
  onPick,
}: {
  label: string;
  scope: SearchScope;
  onPick(parts: SearchScope): void;
}): ReactNode {
  const explorer = useExplorer();
  const groups = useMemo(
    () => choicesFor(explorer, scope).filter(([, choices]) => choices.length > 0),
    [explorer, scope],
  );
  const all = groups.flatMap(([, choices]) => choices);
  const [browsed, setBrowsed] = useState<string>();
  const [start = ''] = scope.flatMap((part) => (part.kind === 'path' && part.connection === browsed ? part.path : []));
  let position = 0;
  return (
    <>
      <select
        aria-label={`${label} where to look`}
        value=""
        onKeyDown={(event) => {
          // On a closed list an arrow would pick the next place unseen.
          if (/^(Arrow|Page|Home|End)/.test(event.key) && !event.altKey) event.preventDefault();
        }}
        onChange={({ target }) => {
          const choice = all[Number(target.value)];
          if (choice?.browse) setBrowsed(choice.browse);
          else if (choice) onPick(choice.parts);
        }}
      >
        <option value="" hidden>
          {label}
        </option>
        {groups.map(([group, choices]) => (
          <optgroup key={group} label={group}>
            {choices.map((choice) => {
              const value = position++;
              return (
                <option key={value} value={value}>
                  {choice.label}
                </option>
              );
            })}
          </optgroup>
        ))}
      </select>
      {browsed &&
        createPortal(
          <BrowseDialog
            connection={browsed}
            wanted="folder"
            start={start}
            onDone={(path) => {
              setBrowsed(undefined);
              if (path !== undefined) onPick([{ kind: 'path', connection: browsed, path }]);
            }}
          />,
          document.body,
        )}
    </>
  );
}

export function ScopeBar({ scope, onChange }: { scope: SearchScope; onChange(scope: SearchScope): void }): ReactNode {
  const explorer = useExplorer();
  return (
    <div className="scope-bar">
      <span>In</span>
      <ul aria-label="Where to look">
        {scope.map((part) => {
          const text = describePart(explorer, part);
          const host = part.kind === 'path' ? `${hostName(explorer, part.connection)}:` : '';
          return (
            <li key={JSON.stringify(part)} className="chip" title={text}>
              {host}
              <span className="label">
                <bdi>{text.slice(host.length)}</bdi>
              </span>
              {scope.length > 1 && (
                <IconButton
                  label={`Leave out ${text}`}
                  icon={X}
                  onClick={() => onChange(scope.filter((other) => other !== part))}
                />
              )}
            </li>
          );
        })}
      </ul>
      <Picker label="Change" scope={scope} onPick={onChange} />
      <Picker label="Add" scope={scope} onPick={(parts) => onChange(distinct([...scope, ...parts]))} />
    </div>
  );
}
