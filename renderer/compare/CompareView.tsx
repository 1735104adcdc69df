import { ArrowLeftRight, LoaderCircle, RotateCw } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import { printable } from '../../app/text/printable';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { isPressed } from '../menu/bindings';
import { IconButton } from '../widgets/IconButton';
import { Diff, SideLabels } from './Diff';
import { COMPARE_KEYS } from './keys';
import { labelOf, type Side } from './side';
import { describeSide, type Shown, showFile, showText, verdictOf } from './verdict';

async function read(sides: Side[], signal: AbortSignal): Promise<{ shown: Shown[]; verdict?: string }> {
  const places = sides.flatMap((side) => ('text' in side ? [] : side));
  const compared = await call('readForCompare', { places }, { signal });
  const files = compared.files.map(showFile);
  const [left = {}, right = {}] = sides.map((side) => ('text' in side ? showText(side.text) : files.shift()));
  return { shown: [left, right], verdict: verdictOf(left, right, compared) };
}

export default function CompareView({ left, right }: { left: Side; right: Side }): ReactNode {
  const [sides, setSides] = useState([left, right]);
  const [swapped, setSwapped] = useState(false);
  const { value, error, waiting } = useAnswer(useCallback((signal) => read(sides, signal), [sides]));
  const root = useRef<HTMLDivElement>(null);
  const reload = (): void => setSides([left, right]);

  const described = sides.map((side, index) => ({
    label: labelOf(side),
    name: 'text' in side ? side.name : side.path,
    text: value?.shown[index]?.text ?? '',
    detail: describeSide(value?.shown[index] ?? {}),
  }));
  if (swapped) described.reverse();
  const [first, second] = described;
  const hasTexts = value?.shown.every(({ hidden }) => !hidden) ?? false;

  // The keys work at once, and again after the texts take the place of the notice.
  useEffect(() => {
    const isFree = !document.querySelector('dialog[open]') && (!hasTexts || document.activeElement === document.body);
    if (isFree) root.current?.querySelector<HTMLElement>('[data-pane]')?.focus();
  }, [hasTexts]);

  function onKey(event: KeyboardEvent): void {
    if (!isPressed(COMPARE_KEYS.reload, event.nativeEvent)) return;
    event.preventDefault();
    reload();
  }

  const tools = (
    <>
      <IconButton label="Swap Sides" icon={ArrowLeftRight} onClick={() => setSwapped(!swapped)} />
      <IconButton label="Reload (F5)" icon={RotateCw} onClick={reload} />
    </>
  );
  return (
    <div className="compare" role="group" aria-label="Comparison" aria-busy={waiting} ref={root} onKeyDown={onKey}>
      {hasTexts && first && second ? (
        <Diff left={first} right={second} verdict={value?.verdict} tools={tools} />
      ) : (
        <div className="diff">
          <div className="diff-bar">{tools}</div>
          <SideLabels sides={described} />
          <div className="diff-notice" role="status" data-pane tabIndex={-1}>
            {waiting ? (
              <>
                <LoaderCircle className="spin" aria-hidden />
                Reading the files. Close the tab to cancel.
              </>
            ) : error ? (
              <>
                <p className="note error">{printable(error)}</p>
                <button type="button" onClick={reload}>
                  Try Again
                </button>
              </>
            ) : (
              value?.verdict
            )}
          </div>
        </div>
      )}
    </div>
  );
}
