import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { pressedIn } from '../menu/bindings';
import { FILE_COMMANDS } from './commands';
import { Editing } from './editing';
import { follow } from './follow';
import { FILE_KEYS } from './keys';
import { Notice } from './Notice';
import { StatusLine } from './StatusLine';
import type { SubjectStore } from './subject';

function Waiting({ editing }: { editing: Editing }): ReactNode {
  const isBusy = editing.use(({ busy }) => busy !== undefined);
  return (
    <div className={isBusy ? 'empty late' : 'empty'}>
      <p>{isBusy ? 'Opening…' : 'This file is not loaded.'}</p>
      <button type="button" data-pane onClick={() => (isBusy ? editing.cancel() : void editing.open())}>
        {isBusy ? 'Cancel' : 'Connect and Open'}
      </button>
    </div>
  );
}

export default function EditorView({ subject, tabKey }: { subject: SubjectStore; tabKey: string }): ReactNode {
  const [editing] = useState(() => new Editing(subject, tabKey));
  const hasText = editing.use(({ format }) => format !== undefined);
  const problem = editing.use((state) => state.problem);
  const { asked } = subject();
  const frame = useRef<HTMLElement>(null);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    holder.current?.append(editing.view.dom);
    return follow(editing);
  }, [editing]);
  useEffect(() => {
    if (asked) frame.current?.focus();
  }, [asked]);
  // Text that comes late takes the focus only if the user has not gone elsewhere.
  useEffect(() => {
    const { activeElement, body } = document;
    const isHere = frame.current?.contains(activeElement) || (asked && activeElement === body);
    if (hasText && isHere) editing.view.focus();
  }, [editing, hasText, asked]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const name = pressedIn({ wrap: FILE_KEYS.wrap, compile: FILE_KEYS.compile }, event.nativeEvent);
    if (!name) return;
    FILE_COMMANDS[name](editing);
    event.preventDefault();
  };
  return (
    <section ref={frame} className="editor" aria-label="Editor" tabIndex={-1} onKeyDown={onKeyDown}>
      <div ref={holder} className="editor-text" hidden={!hasText} />
      {problem ? <Notice editing={editing} problem={problem} /> : !hasText && <Waiting editing={editing} />}
      <StatusLine editing={editing} />
    </section>
  );
}
