import { type KeyboardEvent, type ReactNode, useLayoutEffect, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { foldCase } from '../../app/patterns/generic-name';
import { printable } from '../../app/text/printable';
import { attempt } from '../status/store';
import { Modal } from '../widgets/Modal';
import { linksOf, type OutputLink, openLink, useLinksVersion } from './links';
import { type Picking, useConsole } from './store';

const MOST_OFFERED = 200;

interface Offer {
  link: OutputLink;
  line: string;
  at: number;
}

// The dialog must be gone before a file takes the focus.
const close = (): void => flushSync(() => useConsole.setState({ picking: undefined }));

function offersIn(lines: readonly string[], typed: string): Offer[] {
  const offers: Offer[] = [];
  for (let at = lines.length - 1; at >= 0 && offers.length < MOST_OFFERED; at--) {
    const line = lines[at] ?? '';
    if (foldCase(line).includes(foldCase(typed))) offers.push(...linksOf(line).map((link) => ({ link, line, at })));
  }
  return offers.slice(0, MOST_OFFERED);
}

function Choices({ lines, findSource }: Picking): ReactNode {
  const [{ typed, active }, setState] = useState({ typed: '', active: 0 });
  const inputs = [lines, typed, useLinksVersion()];
  const offers = useMemo(() => offersIn(lines, typed.trim()), inputs);
  useLayoutEffect(() => {
    document.getElementById(`link-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  function choose({ link, at }: Offer): void {
    close();
    attempt('Find the folder', async () =>
      openLink(link, { ...(await findSource()), above: () => lines.slice(0, at) }),
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const [offer, step] = [offers[active], { ArrowDown: 1, ArrowUp: offers.length - 1 }[event.key]];
    if (!offer || (step === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    if (step === undefined) choose(offer);
    else setState({ typed, active: (active + step) % offers.length });
  }

  return (
    <Modal label="Open Link" className="palette link-picker" onCancel={close}>
      <input
        role="combobox"
        aria-label="Link"
        aria-expanded
        aria-controls="link-list"
        aria-activedescendant={offers[active] && `link-${active}`}
        placeholder="A part of the line. The newest links come first."
        value={typed}
        onChange={({ target }) => setState({ typed: target.value, active: 0 })}
        onKeyDown={onKeyDown}
      />
      <div id="link-list" role="listbox" aria-label="Links" tabIndex={-1}>
        {offers.map((offer, index) => {
          const { link, line, at } = offer;
          const option = {
            id: `link-${index}`,
            role: 'option',
            'aria-selected': index === active,
            onClick: () => choose(offer),
          };
          return (
            <div
              key={`${at}:${link.start}`}
              {...option}
              className="menu-item"
              data-active={index === active || undefined}
            >
              <span className="label">{printable(line.slice(link.start, link.end))}</span>
              <span className="detail">{printable(line.slice(link.end, link.end + 200).replace(/^[:\s]+/, ''))}</span>
            </div>
          );
        })}
      </div>
      {offers.length === 0 && <p className="empty">No {typed && 'such '}line of the output names a place in a file.</p>}
    </Modal>
  );
}

export function LinkPicker(): ReactNode {
  const picking = useConsole((state) => state.picking);
  return picking && <Choices {...picking} />;
}
