import { LoaderCircle } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { SearchScope } from '../../app/contract/search';
import { baseName, parentPath } from '../../app/files/paths';
import { counted, grouped, printable } from '../../app/text/printable';
import { openFile } from '../editor/open';
import { call } from '../host/client';
import { useExplorer } from '../host/store';
import { useAnswer } from '../host/useAnswer';
import { HostProblems } from '../search/HostProblems';
import { ScopeBar } from '../search/ScopeBar';
import { hostName, keyOf, shortFolder } from '../search/scope';
import { Icon } from '../widgets/Icon';
import { Marked } from '../widgets/Marked';
import { Modal } from '../widgets/Modal';
import { type Found, parseWanted } from './finder';
import { MOST_NAMES, type Names, useNames } from './useNames';

const PAGE = 10;

const askRecent = () => call('recentFiles', {});

function summaryOf({ finder, state, problems }: Names, count: number): string {
  const unread = problems.filter(({ path }) => path !== undefined).length;
  return [
    `${count < finder.size ? `${grouped(count)} of ` : ''}${counted(finder.size, 'file')}${state === 'listing' ? ' so far' : ''}`,
    state === 'limited' && `stopped after ${counted(MOST_NAMES, 'name')}: look in a smaller folder`,
    unread > 0 && `${counted(unread, 'folder')} could not be read`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function GoToFile({ start, onClose }: { start: SearchScope; onClose(): void }): ReactNode {
  const explorer = useExplorer();
  const input = useRef<HTMLInputElement>(null);
  const [scope, setScope] = useState(start);
  const [typed, setTyped] = useState('');
  // A file and not a place in the list, as names come in above it.
  const [picked, setPicked] = useState<string>();
  const names = useNames(scope);
  const { value: recent } = useAnswer(askRecent);
  const { shown, count } = useMemo(() => {
    const known = (recent ?? []).filter(({ connection }) => explorer.connection(connection));
    const { best, count } = names.finder.find(parseWanted(typed), known);
    if (typed.trim()) return { shown: best, count };
    const first = known.map((place): Found => ({ ...place, spans: [], isRecent: true }));
    return { shown: [...first, ...best.filter(({ isRecent }) => !isRecent)], count };
  }, [explorer, names, recent, typed]);
  const active = Math.max(
    0,
    shown.findIndex((file) => keyOf(file) === picked),
  );
  useLayoutEffect(() => {
    document.getElementById(`go-to-file-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  function choose(file: Found | undefined): void {
    if (!file) return;
    onClose();
    openFile({ connection: file.connection, path: file.path }, parseWanted(typed).at);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const pick = (index: number): void => setPicked(shown[index] && keyOf(shown[index]));
    if (event.key === 'ArrowDown' || (event.key === 'p' && (event.ctrlKey || event.metaKey))) pick(active + 1);
    else if (event.key === 'ArrowUp') pick((active || shown.length) - 1);
    else if (event.key === 'PageDown') pick(Math.min(active + PAGE, shown.length - 1));
    else if (event.key === 'PageUp') pick(active - PAGE);
    else if (event.key === 'Enter') choose(shown[active]);
    else return;
    event.preventDefault();
  }

  return (
    <Modal label="Go to File" className="palette go-to-file" onCancel={onClose}>
      <input
        ref={input}
        role="combobox"
        aria-label="File name"
        aria-expanded
        aria-controls="go-to-file-list"
        aria-activedescendant={shown[active] && `go-to-file-${active}`}
        placeholder="File name, such as read, *.log, NPE or main.c:42"
        spellCheck={false}
        value={typed}
        onChange={(event) => {
          setTyped(event.target.value);
          setPicked(undefined);
        }}
        onKeyDown={onKeyDown}
      />
      <ScopeBar
        scope={scope}
        onChange={(changed) => {
          setScope(changed);
          requestAnimationFrame(() => input.current?.focus());
        }}
      />
      <div id="go-to-file-list" role="listbox" aria-label="Files" tabIndex={-1}>
        {shown.map((file, index) => {
          const optionProps = {
            id: `go-to-file-${index}`,
            role: 'option',
            title: printable(file.path),
            'aria-selected': index === active,
            onMouseMove: () => setPicked(keyOf(file)),
            onClick: () => choose(file),
          };
          return (
            <div key={keyOf(file)} {...optionProps} className="menu-item" data-active={index === active || undefined}>
              <Icon name="file" />
              <span className="label">
                <Marked text={baseName(file.path)} spans={file.spans} />
              </span>
              <span className="detail">{printable(shortFolder(scope, file.connection, parentPath(file.path)))}</span>
              <small>
                {file.isRecent && 'recent · '}
                {hostName(explorer, file.connection)}
              </small>
            </div>
          );
        })}
      </div>
      {shown.length === 0 && names.state !== 'listing' && (
        <p className="empty">
          {typed ? 'No file here has such a name.' : 'There are no files here.'} Choose another place to look in.
        </p>
      )}
      <HostProblems problems={names.problems} error={names.error} />
      <p className="note quiet" role="status">
        {names.state === 'listing' && <LoaderCircle className="icon spin" aria-hidden />}
        {summaryOf(names, count)}
      </p>
    </Modal>
  );
}
