import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { printable } from '../../app/text/printable';
import { attempt } from '../status/store';
import { Icon } from '../widgets/Icon';
import { IconButton } from '../widgets/IconButton';
import type { BufferState } from './buffer';
import type { Editing } from './editing';

type Problem = NonNullable<BufferState['problem']>;

function wordsFor(editing: Editing, problem: Problem): [text: string, choices: Record<string, () => unknown>] {
  const again = (options: { asRoot?: boolean }) => () =>
    problem.during === 'saving' ? editing.save(options) : editing.open(options);
  switch (problem.outcome) {
    case 'changed':
      return [
        'The file has changed on the host. Your text is not saved.',
        {
          Compare: () => attempt('Compare', (signal) => editing.compare(signal)),
          Overwrite: () => editing.save({ revision: problem.revision }),
          Reload: () => editing.open(),
        },
      ];
    case 'deleted':
      return [
        'The file was deleted or moved on the host.',
        { 'Save It Again': () => editing.save({ revision: null }) },
      ];
    case 'in-place':
      return [
        `${problem.message} If the link drops meanwhile, the file is incomplete until you save again.`,
        { 'Save in Place': () => editing.save({ inPlace: true }) },
      ];
    case 'unencodable':
      return [
        `Not saved. ${problem.message}`,
        { 'Save as UTF-8': () => editing.save({ format: { encoding: 'utf-8', bom: false } }) },
      ];
    case 'denied': {
      const withSudo = problem.during === 'saving' ? 'Save with sudo' : 'Open with sudo';
      return [problem.message, { ...(problem.sudo && { [withSudo]: again({ asRoot: true }) }), Retry: again({}) }];
    }
    case 'failed':
      return [problem.during === 'saving' ? `Not saved. ${problem.message}` : problem.message, { Retry: again({}) }];
  }
}

/** It leaves the focus in the text, so that no key meant for that answers it. F6 leads here. */
export function Notice({ editing, problem }: { editing: Editing; problem: Problem }): ReactNode {
  const [text, choices] = wordsFor(editing, problem);
  const hasText = editing.state.format !== undefined;
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!hasText && ref.current?.closest('.editor')?.contains(document.activeElement)) ref.current.focus();
  }, [hasText]);
  const choose = (run: () => unknown) => () => {
    editing.view.focus();
    run();
  };
  return (
    <div ref={ref} className="editor-notice" role="alert" data-pane tabIndex={-1}>
      <Icon name="warning" />
      <p>{printable(text)}</p>
      <div className="choices">
        {hasText && <kbd title="F6 leads from the text to these buttons">F6</kbd>}
        {Object.entries(choices).map(([label, run]) => (
          <button key={label} type="button" onClick={choose(run)}>
            {label}
          </button>
        ))}
        {hasText && <IconButton label="Dismiss" icon={X} onClick={choose(() => editing.dismiss())} />}
      </div>
    </div>
  );
}
