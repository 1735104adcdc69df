import { gotoLine, openSearchPanel } from '@codemirror/search';
import { Ellipsis, Save, Search, WrapText } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeFormat } from '../../app/editor/encodings';
import { printable } from '../../app/text/printable';
import { useExplorer } from '../host/store';
import { attempt } from '../status/store';
import { IconButton } from '../widgets/IconButton';
import type { Editing } from './editing';
import { showFileMenu } from './file-menu';
import { describePlace } from './subject';

export function StatusLine({ editing }: { editing: Editing }): ReactNode {
  const { place, asRoot } = editing.file();
  const isRoot = useExplorer().browsesAsRoot(place.connection) || asRoot;
  const { format, access, sudo, busy, dirty, unkept, wraps, cursor, endings, language } = editing.use();
  const { view } = editing;
  const where = printable(describePlace(place));
  return (
    <div className="editor-status" role="toolbar" aria-label="File" data-pane tabIndex={-1}>
      {isRoot && <strong title="This file is read and saved with sudo.">root</strong>}
      <span className="where" title={where}>
        <bdi>{where}</bdi>
      </span>
      {busy && format && (
        <button type="button" className="late" title="Cancel" onClick={() => editing.cancel()}>
          {busy === 'saving' ? 'Saving…' : 'Reading…'} Cancel
        </button>
      )}
      {dirty && unkept && (
        <span className="caution" title={unkept}>
          Lost on quit
        </span>
      )}
      {access && access !== 'write' && (
        <span className="caution" title={sudo ? 'Saving will offer sudo.' : undefined}>
          Read-only
        </span>
      )}
      {format && (
        <>
          <button type="button" title="Go to Line (Ctrl+G)" onClick={() => gotoLine(view)}>
            {cursor}
          </button>
          <button
            type="button"
            title="Reopen or Save with Encoding"
            onClick={() => attempt('Encoding', () => editing.changeEncoding())}
          >
            {describeFormat(format)}
          </button>
          <button
            type="button"
            title="Convert the line endings"
            disabled={access === 'archive'}
            onClick={() => editing.convertEndings()}
          >
            {endings}
          </button>
          {language && <span className="language">{language}</span>}
          <IconButton label="Find and Replace" icon={Search} onClick={() => openSearchPanel(view)} />
          <IconButton
            label="Wrap Lines"
            icon={WrapText}
            pressed={wraps}
            onClick={() => editing.configure({ wraps: !wraps })}
          />
          <IconButton label="Save" icon={Save} disabled={!dirty} onClick={() => void editing.save()} />
          <IconButton
            label="File Actions"
            icon={Ellipsis}
            onClick={(event) => showFileMenu(editing, event.currentTarget)}
          />
        </>
      )}
    </div>
  );
}
