import { type KeyboardEvent, type ReactNode, useLayoutEffect, useMemo, useState } from 'react';
import { flushSync } from 'react-dom';
import { displayAccelerator } from '../../app/menus/accelerators';
import { foldCase } from '../../app/patterns/generic-name';
import { Narrowing } from '../../app/patterns/narrowing';
import { SearchPattern, type Span } from '../../app/patterns/search-pattern';
import { counted, printable } from '../../app/text/printable';
import { labelOf } from '../../app/tree/appearance';
import type { Explorer } from '../../app/tree/explorer';
import type { TreeNode } from '../../app/tree/nodes';
import { isMac, useExplorer } from '../host/store';
import { Icon } from '../widgets/Icon';
import { Marked } from '../widgets/Marked';
import { Modal } from '../widgets/Modal';
import { openHelpOf, useHint } from './hints';
import { actionOffers, type Offer, tabOffers, windowOffers } from './offers';
import { closeMenus, useSettlingStyle } from './store';

const MOST_SHOWN = 200;

type Entry = Offer & { text: string };

/** What the selection's menu offers, then the open tab, then the window. */
function offersFor(explorer: Explorer, selection: TreeNode[]): Entry[] {
  const entries = new Map<string, Entry>();
  const ofSelection = selection.length > 0 ? actionOffers(explorer, selection) : [];
  for (const offer of [...ofSelection, ...tabOffers(), ...windowOffers(explorer)]) {
    const { item, trail } = offer;
    if (item.id !== 'yonder.palette' && !entries.has(item.key))
      entries.set(item.key, { ...offer, text: [...trail, item.label].join(' › ') });
  }
  return [...entries.values()];
}

function wordsIn(text: string, query: string): Span[] | undefined {
  const spans = foldCase(query)
    .trim()
    .split(/\s+/)
    .map((word): Span => {
      const start = foldCase(text).indexOf(word);
      return [start, start + word.length];
    });
  return spans.every(([start]) => start >= 0) ? spans : undefined;
}

/** Best first: the pattern on the label, the pattern on the whole text, and each typed word anywhere. */
function fit(
  { item, text }: Entry,
  pattern: SearchPattern,
  query: string,
): { rank: number; spans: Span[] } | undefined {
  const offset = text.length - item.label.length;
  const ways = [
    pattern.spansIn(item.label)?.map(([start, end]): Span => [start + offset, end + offset]),
    pattern.spansIn(text),
    wordsIn(text, query),
  ];
  const rank = ways.findIndex(Boolean);
  const spans = ways[rank];
  return spans && { rank: rank + (item.enabled ? 0 : ways.length), spans };
}

function matching(offers: Narrowing<Entry>, query: string): (Entry & { spans: Span[] })[] {
  const pattern = new SearchPattern().setPattern(query);
  return offers
    .filter(pattern, (offer) => fit(offer, pattern, query) !== undefined)
    .map((offer) => ({ ...offer, rank: 0, spans: [], ...fit(offer, pattern, query) }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_SHOWN);
}

export function Palette({ nodes }: { nodes: TreeNode[] }): ReactNode {
  const explorer = useExplorer();
  const [query, setQuery] = useState('');
  const [active, setActive] = useState(0);
  const offers = useMemo(() => new Narrowing(offersFor(explorer, nodes)), [explorer, nodes]);
  const shown = useMemo(() => matching(offers, query.trimStart()), [offers, query]);
  const style = useSettlingStyle();
  const [first] = nodes;
  useHint(shown[active]?.item);
  useLayoutEffect(() => {
    document.getElementById(`palette-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [active]);

  function choose(offer: Offer | undefined): void {
    if (!offer?.item.enabled) return;
    // The dialog must be gone before an action can move the focus.
    flushSync(closeMenus);
    offer.run();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'ArrowDown') setActive((active + 1) % Math.max(shown.length, 1));
    else if (event.key === 'ArrowUp') setActive((active || shown.length) - 1);
    else if (event.key === 'Enter') choose(shown[active]);
    else if (event.key === 'F1') openHelpOf(shown[active]?.item, closeMenus);
    else return;
    event.preventDefault();
  }

  return (
    <Modal label="Command Palette" className="palette" onCancel={closeMenus}>
      <input
        role="combobox"
        aria-label="Action"
        aria-expanded
        aria-controls="palette-list"
        aria-activedescendant={shown[active] && `palette-${active}`}
        placeholder={
          first
            ? `Action for ${nodes.length === 1 ? printable(labelOf(explorer, first)) : counted(nodes.length, 'item')}`
            : 'Action'
        }
        value={query}
        onChange={(event) => {
          setQuery(event.target.value);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div id="palette-list" role="listbox" aria-label="Actions" tabIndex={-1} style={style}>
        {shown.map((offer, index) => {
          const { key, icon, enabled, checked, accelerator } = offer.item;
          const optionProps = {
            id: `palette-${index}`,
            role: 'option',
            'aria-label': offer.text,
            'aria-selected': index === active,
            'aria-disabled': !enabled || undefined,
            onMouseMove: () => setActive(index),
            onClick: () => choose(offer),
          };
          return (
            <div key={key} {...optionProps} className="menu-item" data-active={index === active || undefined}>
              <Icon name={checked ? 'check' : icon} />
              <span className="label">
                <Marked text={offer.text} spans={offer.spans} />
              </span>
              {accelerator && <kbd>{displayAccelerator(accelerator, isMac)}</kbd>}
            </div>
          );
        })}
      </div>
      {shown.length === 0 && <p className="empty">No action has that name here.</p>}
    </Modal>
  );
}
