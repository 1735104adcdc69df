import { type ReactNode, useState } from 'react';
import { quoted } from '../../app/text/printable';
import { useExplorer } from '../host/store';
import { Facts } from '../widgets/Facts';
import { Modal } from '../widgets/Modal';
import type { FileHits } from './results';
import { hostName } from './scope';
import { canPreview, isCurrent, preview, type Run, replace, useSearch } from './store';
import { describeFiles } from './summary';

function Confirmation({ run, chosen, onClose }: { run: Run; chosen: FileHits[]; onClose(): void }): ReactNode {
  const explorer = useExplorer();
  const title = `Replace ${describeFiles(chosen)}?`;
  const involved = new Set(chosen.map(({ connection }) => connection));
  const facts = explorer.connections
    .filter(({ id }) => involved.has(id))
    .map(({ id }) => ({
      label: hostName(explorer, id),
      value: describeFiles(chosen.filter(({ connection }) => connection === id)),
    }));
  return (
    <Modal label={title} className="form" onCancel={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onClose();
          replace();
        }}
      >
        <h2>{title}</h2>
        <div className="form-body">
          <div className="form-main">
            <p className="form-message">
              {run.replacement === '' ? 'They are deleted.' : `They become ${quoted(run.replacement)}.`} This can't be
              undone. A file that has changed since the preview is skipped.
            </p>
            <Facts facts={facts} />
          </div>
        </div>
        <footer>
          <span className="working" />
          <button type="button" data-first onClick={onClose}>
            Cancel
          </button>
          <button type="submit" className="danger">
            Replace
          </button>
        </footer>
      </form>
    </Modal>
  );
}

/** Nothing is replaced but what a preview shows: a change to the fields asks for a new one. */
export function ReplaceBar({ chosen }: { chosen: FileHits[] }): ReactNode {
  const state = useSearch();
  const { run, replacement, regex } = state;
  const [isAsking, setAsking] = useState(false);
  const isPreviewed =
    run?.kind === 'preview' && run.state === 'done' && run.replacement === replacement && isCurrent(state);
  const isReady = isPreviewed ? chosen.length > 0 : canPreview(state);
  const goOn = (): void => (isPreviewed ? setAsking(isReady) : preview());
  return (
    <div className="search-line">
      <input
        aria-label="Replace with"
        placeholder={regex ? 'Replace with; $1 is the first group' : 'Replace with'}
        spellCheck={false}
        value={replacement}
        onChange={({ target }) => useSearch.setState({ replacement: target.value })}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
          // The same key must not go on to press the dialog's button.
          event.preventDefault();
          goOn();
        }}
      />
      <button
        type="button"
        className="primary"
        disabled={!isReady}
        title={isReady || isPreviewed ? undefined : 'Search first.'}
        onClick={goOn}
      >
        {isPreviewed ? 'Replace…' : 'Preview'}
      </button>
      {isAsking && isPreviewed && <Confirmation run={run} chosen={chosen} onClose={() => setAsking(false)} />}
    </div>
  );
}
