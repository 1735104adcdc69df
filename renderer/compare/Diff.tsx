import { MergeView } from '@codemirror/merge';
import { EditorState, type Extension, StateEffect } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, lineNumbers } from '@codemirror/view';
import { ArrowDown, ArrowUp, FoldVertical } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { counted, grouped, printable } from '../../app/text/printable';
import { editorTheme, findLanguage } from '../editor/setup';
import { pressedIn } from '../menu/bindings';
import { IconButton } from '../widgets/IconButton';
import { COMPARE_KEYS } from './keys';
import { diffLines } from './line-diff';

export interface DiffSide {
  label: string;
  /** A file's name or path, which chooses the syntax colours. */
  name: string;
  text: string;
  /** After the label, such as the encoding. */
  detail?: string;
}

interface Props {
  left: DiffSide;
  right: DiffSide;
  /** Stands in for the count where there are no differences, and follows it otherwise. */
  verdict?: string;
  /** More buttons for the bar. */
  tools?: ReactNode;
}

const COLLAPSE = { margin: 3, minSize: 4 };
const LONGEST_COLOURED = 2 * 1024 * 1024;

function extensionsFor(label: string): Extension {
  return [
    editorTheme,
    lineNumbers(),
    highlightActiveLineGutter(),
    EditorView.lineWrapping,
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ 'aria-label': printable(label), tabindex: '0' }),
  ];
}

/** Without its language, the text only lacks colours. */
function addColours(editor: EditorView, name: string): void {
  if (editor.state.doc.length > LONGEST_COLOURED) return;
  findLanguage(name, editor.state.doc.line(1).text)
    ?.load()
    .then((language) => editor.dom.isConnected && editor.dispatch({ effects: StateEffect.appendConfig.of(language) }))
    .catch(() => {});
}

/** The start names the host and the end the file, so a long label loses its middle. */
function shortened(label: string): string {
  return label.length > 32 ? label.replace(/^([^/]*)\/.+(\/[^/]+\/[^/]+)$/, '$1…$2') : label;
}

export function SideLabels({ sides }: { sides: Pick<DiffSide, 'label' | 'detail'>[] }): ReactNode {
  return (
    <div className="diff-sides">
      {sides.map(({ label, detail }, index) => (
        <div key={index} title={printable(label)}>
          <span className="label">{printable(shortened(label))}</span>
          <span className="detail">{detail}</span>
        </div>
      ))}
    </div>
  );
}

/** Two texts side by side, read-only. It fills its parent's height, and ignores the kind of line ending. */
export function Diff({ left, right, verdict, tools }: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const merge = useRef<MergeView>(undefined);
  const [{ count, rough }, setFound] = useState({ count: 0, rough: false });
  const [current, setCurrent] = useState(-1);
  const [collapsed, setCollapsed] = useState(true);

  useEffect(() => {
    const holder = parent.current;
    if (!holder) return;
    let isRough = false;
    const view = new MergeView({
      parent: holder,
      a: { doc: left.text, extensions: extensionsFor(left.label) },
      b: { doc: right.text, extensions: extensionsFor(right.label) },
      diffConfig: {
        override(a, b) {
          const found = diffLines(a, b);
          isRough = found.rough;
          return found.changes;
        },
      },
    });
    if (view.chunks.length > 0) view.reconfigure({ collapseUnchanged: COLLAPSE });
    addColours(view.a, left.name);
    addColours(view.b, right.name);
    merge.current = view;
    setFound({ count: view.chunks.length, rough: isRough });
    setCurrent(-1);
    setCollapsed(true);
    return () => view.destroy();
  }, [left.text, left.label, left.name, right.text, right.label, right.name]);

  function step(by: -1 | 1): void {
    const view = merge.current;
    const index = (Math.max(current, by < 0 ? 0 : -1) + by + count) % count;
    const chunk = view?.chunks[index];
    if (!view || !chunk) return;
    const within = (editor: EditorView, position: number): number => Math.min(position, editor.state.doc.length);
    const anchor = within(view.b, chunk.fromB);
    view.a.dispatch({ selection: { anchor: within(view.a, chunk.fromA) } });
    view.b.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    setCurrent(index);
  }

  function toggleCollapsed(): void {
    merge.current?.reconfigure({ collapseUnchanged: collapsed ? undefined : COLLAPSE });
    setCollapsed(!collapsed);
  }

  function onKey(event: KeyboardEvent): void {
    const pressed = pressedIn(COMPARE_KEYS, event.nativeEvent);
    if (pressed !== 'next' && pressed !== 'previous') return;
    event.preventDefault();
    step(pressed === 'previous' ? -1 : 1);
  }

  const total = counted(count, 'difference');
  return (
    <section className="diff" aria-label="Differences" onKeyDown={onKey}>
      <div className="diff-bar">
        <p role="status">
          <strong>
            {count === 0 ? (verdict ?? 'No differences.') : current < 0 ? total : `${grouped(current + 1)} of ${total}`}
          </strong>{' '}
          {count > 0 && verdict}{' '}
          {rough && 'There is too much to match line by line, so some equal lines are marked too.'}
        </p>
        <IconButton label="Previous Difference (Shift+F7)" icon={ArrowUp} disabled={!count} onClick={() => step(-1)} />
        <IconButton label="Next Difference (F7)" icon={ArrowDown} disabled={!count} onClick={() => step(1)} />
        <IconButton
          label="Collapse Unchanged Lines"
          icon={FoldVertical}
          disabled={!count}
          pressed={collapsed && count > 0}
          onClick={toggleCollapsed}
        />
        {tools}
      </div>
      <SideLabels sides={[left, right]} />
      <div className="diff-texts" ref={parent} data-pane tabIndex={-1} />
    </section>
  );
}
